"""Following a plan: each network is trained with Lightning, and the model is validated."""
