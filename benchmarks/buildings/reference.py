"""The US DOE reference buildings, as hourly kW in standard time for 2017."""
import json
from pathlib import Path

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
COP, BOILER, KWH_PER_MMBTU = 4.545, 0.8, 293.07107

# City: weather file and time zone.
CITIES = {
    "Chicago": ("USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw", "America/Chicago"),
    "LosAngeles": ("USA_CA_Los.Angeles.Intl.AP.722950_TMY3.epw", "America/Los_Angeles"),
    "Baltimore": ("USA_MD_Baltimore-Washington.Intl.AP.724060_TMY3.epw", "America/New_York"),
    "SanFrancisco": ("USA_CA_San.Francisco.Intl.AP.724940_TMY3.epw", "America/Los_Angeles"),
}
FITTED = ["Chicago", "LosAngeles"]
TYPES = {
    "office": "MediumOffice", "large-office": "LargeOffice", "hotel": "LargeHotel", "hospital": "Hospital",
    "apartment": "MidriseApartment", "primary-school": "PrimarySchool", "secondary-school": "SecondarySchool",
    "retail": "RetailStore", "supermarket": "Supermarket", "warehouse": "Warehouse",
}
HOLIDAYS = ["2017-01-02", "2017-01-16", "2017-02-20", "2017-05-29", "2017-07-04", "2017-09-04", "2017-10-09", "2017-11-23", "2017-12-25"]


def loads(city, kind):
    """The whole meter, space heat, hot water and cooling; the last three are thermal."""
    name = TYPES[kind]

    def profile(folder, totals, key, factor):
        total = json.loads((DATA / "loads" / totals).read_text())[city][key] * factor
        return [total * float(share) for share in (DATA / "loads" / folder / f"crb8760_norm_{city}_{name}.dat").read_text().split()]

    return (
        profile("electric", "total_electric_annual_kwh.json", name.lower(), 1),
        profile("space_heating", "space_heating_annual_mmbtu.json", name, BOILER * KWH_PER_MMBTU),
        profile("domestic_hot_water", "domestic_hot_water_annual_mmbtu.json", name, BOILER * KWH_PER_MMBTU),
        profile("cooling", "cooling_electric_annual_kwh.json", name, COP),
    )
