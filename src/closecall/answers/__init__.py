"""One typed record for each question. JSON is that record, and the report only shows it."""
