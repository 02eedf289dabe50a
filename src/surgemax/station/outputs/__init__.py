"""The files under results/, which the workflow and `Analysis.save` both write."""
