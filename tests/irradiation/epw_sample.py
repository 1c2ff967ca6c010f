from peaksun.engine.quantities.months import DAYS_IN_MONTH


def epw_text(days_in_month=DAYS_IN_MONTH):
    """A made-up year: ten hours of 400 + 10 × month W/m² at 28 °C, and nights at 22 °C."""
    head = [
        "LOCATION,Sample Isle,,FJI,TMY,0,-18.0,178.0,12.0,5",
        *["COMMENTS"] * 6,
        "DATA PERIODS,1,1",
    ]
    rows = [
        f"2001,{month},{day},{hour},60,?,{28 if sunny else 22},20,80,100000,0,0,0,"
        f"{(400 + 10 * month) * sunny}" + ",0" * 21
        for month, days in enumerate(days_in_month, start=1)
        for day in range(1, days + 1)
        for hour in range(1, 25)
        for sunny in [8 <= hour < 18]
    ]
    return "\n".join(head + rows) + "\n"
