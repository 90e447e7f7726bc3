"""Still pictures, as SVG."""
