"""The window. It holds Qt and no mathematics: editor -> document -> runner -> views and exports."""
