"""The examples and the icon, which ship as the package `lumberviz.resources`."""
