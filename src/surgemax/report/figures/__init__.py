"""The paper's figures and the report's plots."""
