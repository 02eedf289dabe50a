"""One module for each service that records are downloaded from."""
