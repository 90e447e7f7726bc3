"""Turning a plan that is being driven into the instance of what is left."""
