"""The methods of Kosmas, Mitchell, Sharkey and Szymanski."""
