"""Prints the rows of src/Meshwatt/Climate/BuildingType.cs, fitted to the reference buildings of two cities. Needs numpy and scipy."""
from datetime import datetime, timedelta

import numpy as np
from scipy.optimize import least_squares

from reference import CITIES, COP, DATA, FITTED, HOLIDAYS, TYPES, loads

SUN_C_PER_W = 0.005

standard = [datetime(2017, 1, 1) + timedelta(hours=hour) for hour in range(8760)]
clock = [time + timedelta(hours=datetime(2017, 3, 12, 2) <= time < datetime(2017, 11, 5, 1)) for time in standard]
hour = np.tile([time.hour for time in clock], len(FITTED))
days = np.tile([2 if str(time.date()) in HOLIDAYS else max(time.weekday() - 4, 0) for time in clock], len(FITTED))
summer = np.tile([time.month in (7, 8) for time in clock], len(FITTED))
weather = np.vstack([np.loadtxt(DATA / "weather" / CITIES[city][0], delimiter=",", skiprows=8, usecols=(6, 13), encoding="latin-1") for city in FITTED])
air, feels = weather[:, 0], weather[:, 0] + SUN_C_PER_W * weather[:, 1]


def by_city(values):
    return values.reshape(len(FITTED), -1)


def fit(model, target, start, low, high, peak_weight=0.5):
    """Least squares on every hour, with each city's total and peak counted too. Each city weighs the same."""
    scale = np.sqrt((by_city(target) ** 2).mean(axis=1))

    def errors(x):
        made, real = by_city(model(*x)), by_city(target)
        hourly = (made - real) / scale[:, None] / np.sqrt(8760)
        return np.concatenate([hourly.ravel(), (made - real).mean(axis=1) / scale, peak_weight * (made.max(axis=1) / real.max(axis=1) - 1)])

    return least_squares(errors, start, bounds=(low, high), x_scale="jac", max_nfev=60).x


for kind in TYPES:
    meter, space, water, cooling = (np.concatenate(series) for series in zip(*(loads(city, kind) for city in FITTED)))
    plugs = meter - cooling / COP
    day = np.roll(days, -24) if kind == "retail" else days  # The reference store's week runs a day early.
    term = ~summer if "school" in kind else np.full(len(day), True)
    levels = np.array([[plugs[term & (air > 12) & (day == d) & (hour == h)].mean() for h in range(24)] for d in range(3)])
    top, idle = levels.max(), levels.min() / levels.max()
    digits = np.rint(9 * (levels / top - idle) / (1 - idle)).astype(int)
    meter, space, water, cooling, plugs = (series / top for series in (meter, space, water, cooling, plugs))
    use, before = digits[day, hour] / 9, digits[day, hour - 1] / 9
    vacation = 1 if term.all() else (plugs[summer] - idle).sum() / ((1 - idle) * use[summer]).sum()
    use, rise = (share * np.where(summer, vacation, 1) for share in (use, np.maximum(use - before, 0)))

    def demand(degrees, empty, busy, start, steady):
        return (empty * (1 - use) + busy * use + start * rise) * np.maximum(degrees, 0) + steady * (idle + (1 - idle) * use)

    heat = fit(lambda at, *terms: demand(at - air, *terms), space + water, [15, 0.03, 0.03, 0.03, 0.01], [0] * 5, [24, 9, 9, 9, 9])
    cool = fit(lambda at, *terms: demand(feels - at, *terms), cooling, [15, 0.03, 0.1, 0.01, 0.01], [0] * 5, [28, 9, 9, 9, 9], peak_weight=1)
    others = idle + (1 - idle) * use + demand(feels - cool[0], *cool[1:]) / COP
    power = fit(lambda at, *terms: others + demand(at - air, *terms, 0), meter, [10, 0.002, 0.002, 0.002], [0] * 4, [18, 1, 1, 1])

    def response(at, *terms):
        return "Response.None" if max(terms) < 5e-5 else f"new({at:.1f}, {', '.join(f'{round(value, 4):g}' for value in terms)})"

    schedules = ", ".join('"' + "".join(map(str, row)) + '"' for row in digits)
    print(f'        new("{kind}", [{schedules}], {idle:.2f}, {vacation:.2g},')
    print(f"            {response(*heat)}, {response(*cool)}, {response(*power, 0)}),")
