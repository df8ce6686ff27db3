"""Small parts that editors, views and dialogs share."""
