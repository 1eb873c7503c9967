"""The three ways to read: the static book, the Voilà pages and JupyterLab."""
