"""The published guidelines, by the short names that the working cites."""

STORAGE = "SEIAPI 2020"
GRID = "SEIAPI 2012"
WORKSHOP = "SEIAPI off-grid workshop"
PAHO = "PAHO 2018"
JICA = "JICA 2009"

TITLES = {
    STORAGE: (
        "Grid Connected PV Systems with Battery Energy Storage Systems Design Guidelines "
        "(SEIAPI/PPA, 2020)"
    ),
    GRID: (
        "Grid-Connected PV Systems (No Battery Storage) System Design Guidelines (SEIAPI/PPA, 2012)"
    ),
    WORKSHOP: "Technical Design Guidelines Off-Grid PV Systems (SEIAPI workshop, Palau)",
    PAHO: "Off-Grid Photovoltaic System for Small Health Facilities (PAHO, 2018)",
    JICA: "Design Manual for Grid-connected Photovoltaic System (JICA, 2009)",
}
