"""The open project, its solution and the workers. Widgets edit it, and it tells the views."""
