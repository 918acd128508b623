"""An order and its deck of logs, the plan that fills it, and its bill."""
