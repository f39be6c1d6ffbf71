"""The names of the thermal and the magnetic quantities."""

# How many derivatives of ln Z in β each thermal quantity needs.
ORDERS = {
    "ln_Z": 0,
    "free_energy_per_site": 0,
    "energy_per_site": 1,
    "entropy_per_site": 1,
    "specific_heat_per_site": 2,
}
THERMAL = tuple(ORDERS)
MAGNETIC = MEAN, ABS_MEAN, SQUARE, FOURTH, CHI, ABS_CHI, BINDER = (
    "magnetization_per_site",
    "abs_magnetization_per_site",
    "m2",
    "m4",
    "susceptibility_per_site",
    "abs_susceptibility_per_site",
    "binder_cumulant",
)
MOMENTS = (MEAN, ABS_MEAN, SQUARE, FOURTH, BINDER)
BY_CORRELATIONS = (MEAN, SQUARE, CHI)
