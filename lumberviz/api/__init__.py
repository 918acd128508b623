"""What scripts and notebooks call. The package `lumberviz` itself gives the public names."""
