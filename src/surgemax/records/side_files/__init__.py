"""The small tables that users give beside a record. Nothing here loads numpy or pandas."""
