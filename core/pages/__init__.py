"""What is shown, without Qt: figures, sentences and tables that the window, exports and report all use."""
