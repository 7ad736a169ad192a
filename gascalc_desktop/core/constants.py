"""Physical constants, and the SI size of the units that published equations are written in."""

GAS_CONSTANT = 8.314462618  # J/(mol K)
AIR_MOLAR_MASS = 0.0289625  # kg/mol, the figure of AGA 3 and AGA 8
GRAVITY = 9.80665  # m/s²
ATMOSPHERE = 101_325.0  # Pa
ZERO_CELSIUS = 273.15  # K

INCH = 0.0254  # m
FOOT = 0.3048
MILE = 5280 * FOOT
CUBIC_FOOT = FOOT**3  # m³
GALLON = 231 * INCH**3
BARREL = 42 * GALLON
POUND = 0.45359237  # kg
PSI = POUND * GRAVITY / INCH**2  # Pa
BAR = 1e5
MILLIBAR = 100.0
INCH_OF_WATER = 248.84  # at 60 °F
RANKINE = 5 / 9  # K
BTU = 1055.05585262  # J, International Table
CENTIPOISE = 1e-3  # Pa s
MINUTE = 60.0  # s
HOUR = 3600.0
DAY = 86_400.0
MCFD = 1000 * CUBIC_FOOT / DAY  # m³/s


def from_fahrenheit(degrees: float) -> float:
    return (degrees + 459.67) * RANKINE


def to_fahrenheit(kelvin: float) -> float:
    return kelvin / RANKINE - 459.67


SIXTY_FAHRENHEIT = from_fahrenheit(60)
