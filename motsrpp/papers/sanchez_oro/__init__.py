"""Sánchez-Oro et al. 2017: open routes."""
