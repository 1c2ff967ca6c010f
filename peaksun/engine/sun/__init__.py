"""The sun's position, sites' climates, the light on a plane, shade and years of weather."""
