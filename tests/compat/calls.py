"""A good call of each function, which the tests then change."""

import math

GULF_COAST = [
    0.965222,
    0,
    0.018186,
    0.004596,
    0.000977,
    0.001007,
    0.000473,
    0.000324,
    0.000664,
    *[0] * 8,
    0.005956,
    0,
    0,
    0,
    0.002595,
    0,
    0,
]
METHANE = [1.0, *[0] * 23]
BASE = {"pb": 14.73, "tb": 519.67}
MU = 0.0103 / 1488.16394  # lb/(ft s)


def pp(**amounts):
    """An array with figures at places given as `at17=0.02`."""
    return [amounts.get(f"at{place}", 0.0) for place in range(24)]


def blend(place, amount):
    return pp(**{"at0": 1 - amount, f"at{place}": amount})


VALVE = dict(
    calc_var=2,
    eq_code=0,
    cg=600,
    parm_1=35,
    p1=114.7,
    p2=94.7,
    tf=519.67,
    pb=14.7,
    tb=519.67,
    sg=0.6,
    mu=MU,
    cpcv=1.3,
    zf=1,
    tablename="",
)
RUN = dict(
    pf=35,
    tf=539.67,
    sg=0.65,
    mu=MU,
    cpcv=1.3,
    z_method=11,
    pp=pp(at0=0.9945, at1=0.9973),
    tr_orf=527.67,
    tr_tube=527.67,
    x_orf=9.25e-6,
    x_tube=6.2e-6,
    **BASE,
)
# For each function: a good call (other arguments are 0), and the arguments that are references.
CALLS = {
    "CalcElev": (dict(calc_method=7, patm=89875 / 6894.757), ""),
    "CalcFact": (dict(unit_group="QUS", unit_value="MBtu/Hr", hv=1030), ""),
    "CalcGP": (dict(calc_method=2, z_method=1, pp=GULF_COAST, **BASE), ""),
    "CalcLoss": (
        dict(
            puncture=1,
            eq_code=1,
            pa_method=5,
            sonic_pipe=1,
            d1=1.943,
            e1=1,
            l1=1500,
            d3=1,
            shape_x=1,
            p1=60,
            t1=519.67,
            t3=519.67,
            sg=0.6,
            mu=0.011 / 1488.164,
            cpcv=1.3,
            **BASE,
        ),
        "q1 q2 q3 patm1 patm2 patm3 p3",
    ),
    "CalcMeter": (
        dict(
            calc_method=201,
            calc_var=2,
            pf=114.4,
            tf=519.67,
            sg=0.6,
            zf=1,
            rated_qf=16000,
            rated_pf=14.73,
            rated_tf=519.67,
            rated_sg=0.6,
            rated_zf=1,
            meterfactor=1,
        ),
        "pf dp qf",
    ),
    "CalcOrifice": (
        dict(calc_method=4, calc_var=2, dr=4.026, orf=2.75, dp=150, p_tap=3, **RUN),
        "orf dp qf",
    ),
    "CalcPatm": (dict(calc_method=7, z1=1000, z2=5000), ""),
    "CalcPave": (dict(p1=1014.7, p2=814.7), ""),
    "CalcPipeEquivL": (dict(base_d=4, seg_d=2, seg_l=10, eq_code=14), ""),
    "CalcPipeFlow": (
        dict(
            eq_code=14,
            calc_var=5,
            pa_method=5,
            d=2.067,
            r=0.0018,
            e=1,
            l=100,
            p1=300,
            t1=519.67,
            t2=519.67,
            sg=0.6,
            mu=0.011 / 1488.164,
            cpcv=1.3,
            pp=[],
            sonic_pipe=1,
            **BASE,
        ),
        "d r e l qf p1 p1atm p2 p2atm t2 zf zb vel d_method",
    ),
    "CalcPipeVelocity": (
        dict(d=1.049, pf=79.7, tf=569.67, pb=14.7, tb=519.67, qf=6000, zf=1, zb=1),
        "",
    ),
    "CalcPulse": (
        dict(
            calc_var=2,
            k_factor=10,
            pulse_cnt=25000,
            pf=114.696,
            tf=511.67,
            z_method=21,
            pp=[1.0085**2],
            **BASE,
        ),
        "k_factor pulse_cnt q zf zb",
    ),
    "CalcPuncture": (dict(style=1, x=3, y=0.5), ""),
    "CalcQBase": (
        dict(calc_var=1, qb1=1000, pb1=14.73, tb1=519.67, zb1=1, pb2=15.025, tb2=491.67, zb2=1),
        "qb1 qb2",
    ),
    "CalcQStd": (
        dict(calc_var=1, pf=147.3, tf=519.67, qf=100, z_method=11, pp=[], zf=0.98, zb=1, **BASE),
        "qf qb zf zb",
    ),
    "CalcReg": (VALVE, "cg qf p1 p2 flowmode"),
    "CalcRelief": (
        VALVE | dict(eq_code=12, area=0.30883, cg=0, parm_1=1, p1=124.7, p2=14.7, sg=1, cpcv=1.4),
        "area cg qf p1 p2 flowmode",
    ),
    "CalcReynolds": (dict(d=19, qf=200e6 / 24, sg=0.6, mu=8e-6, pb=14.7, tb=520), ""),
    "CalcSonic": (dict(calc_method=2, pf=5e6 / 6894.757, tf=491.67, pp=GULF_COAST), ""),
    "CalcT": (dict(from_units="Fahrenheit", to_units="C", t=212), ""),
    "CalcTherm": (dict(calc_method=2, calc_item=7, pf=600, tf=519.67, pp=METHANE), ""),
    "CalcUSM": (
        dict(
            calc_method=2,
            calc_var=2,
            din=11.376,
            dout=12.75,
            pf=914.696,
            vel=50,
            tf=559.67,
            z_method=11,
            pp=[0.898, 0.9978],
            tref=527.67,
            pref=14.696,
            alpha=6.2e-6,
            modulus=3e7,
            poisson=0.3,
            mfactor=1,
            **BASE,
        ),
        "pf qb vel",
    ),
    "CalcVCone": (
        RUN
        | dict(
            calc_method=2,
            calc_var=3,
            dr=6.065,
            orf=6.065 * math.sqrt(0.75),
            dp=100 / 27.7076,
            pf=414.696,
            tf=659.67,
            cpcv=1.27,
            pp=[0.968, 0.9973],
            cd=0.82,
        ),
        "orf dp qf",
    ),
    "CalcZF": (
        dict(calc_method=24, pf=6e6 / 6894.757, tf=491.67, pp=GULF_COAST, ck_ok=2, **BASE),
        "roe",
    ),
}
