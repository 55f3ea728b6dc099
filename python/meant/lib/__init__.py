"""The compiled module lies here, from where it finds the models in ../share."""
