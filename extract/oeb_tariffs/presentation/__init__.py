"""What the diff and the report share: wording, table layout and the HTML frame."""
