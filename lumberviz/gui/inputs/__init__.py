"""The tabs at the left of the window: the stem, the products and the rules."""
