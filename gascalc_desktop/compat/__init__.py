"""The functions of the GASCalc API reference, for programs that were written to it.

Each translates its arguments into a request and its answer back. docs/compatibility.md says how
to port a call, and where the two differ.
"""

from gascalc_desktop.compat.calling import Ref, last_error, last_warnings
from gascalc_desktop.compat.meters import CalcMeter, CalcOrifice, CalcUSM, CalcVCone
from gascalc_desktop.compat.pipes import (
    CalcLoss,
    CalcPipeEquivL,
    CalcPipeFlow,
    CalcPipeVelocity,
    CalcPuncture,
    CalcReynolds,
)
from gascalc_desktop.compat.properties import CalcGP, CalcSonic, CalcTherm, CalcZF
from gascalc_desktop.compat.support import CalcElev, CalcFact, CalcPatm, CalcPave, CalcT, SetLicense
from gascalc_desktop.compat.valves import CalcReg, CalcRelief
from gascalc_desktop.compat.volumes import CalcPulse, CalcQBase, CalcQStd

Calc_Elev = CalcElev
Calc_Fact = CalcFact
Calc_GP = CalcGP
Calc_Loss = CalcLoss
Calc_Meter = CalcMeter
Calc_Orifice = CalcOrifice
Calc_Patm = CalcPatm
Calc_Pave = CalcPave
Calc_PipeEquivL = CalcPipeEquivL
Calc_PipeFlow = CalcPipeFlow
Calc_PipeVelocity = CalcPipeVelocity
Calc_Pulse = CalcPulse
Calc_Puncture = CalcPuncture
Calc_QBase = CalcQBase
Calc_QStd = CalcQStd
Calc_Reg = CalcReg
Calc_Relief = CalcRelief
Calc_Reynolds = CalcReynolds
Calc_Sonic = CalcSonic
Calc_T = CalcT
Calc_Therm = CalcTherm
Calc_USM = CalcUSM
Calc_VCone = CalcVCone
Calc_ZF = CalcZF
CalcVcone = Calc_Vcone = CalcVCone
CalcFact__ = CalcFact
Set_License = SetLicense

__all__ = [
    "CalcElev",
    "CalcFact",
    "CalcFact__",
    "CalcGP",
    "CalcLoss",
    "CalcMeter",
    "CalcOrifice",
    "CalcPatm",
    "CalcPave",
    "CalcPipeEquivL",
    "CalcPipeFlow",
    "CalcPipeVelocity",
    "CalcPulse",
    "CalcPuncture",
    "CalcQBase",
    "CalcQStd",
    "CalcReg",
    "CalcRelief",
    "CalcReynolds",
    "CalcSonic",
    "CalcT",
    "CalcTherm",
    "CalcUSM",
    "CalcVCone",
    "CalcVcone",
    "CalcZF",
    "Calc_Elev",
    "Calc_Fact",
    "Calc_GP",
    "Calc_Loss",
    "Calc_Meter",
    "Calc_Orifice",
    "Calc_Patm",
    "Calc_Pave",
    "Calc_PipeEquivL",
    "Calc_PipeFlow",
    "Calc_PipeVelocity",
    "Calc_Pulse",
    "Calc_Puncture",
    "Calc_QBase",
    "Calc_QStd",
    "Calc_Reg",
    "Calc_Relief",
    "Calc_Reynolds",
    "Calc_Sonic",
    "Calc_T",
    "Calc_Therm",
    "Calc_USM",
    "Calc_VCone",
    "Calc_Vcone",
    "Calc_ZF",
    "Ref",
    "SetLicense",
    "Set_License",
    "last_error",
    "last_warnings",
]
