"""TSPLIB's names, so that a misspelt one is caught, and the list is shown, without a download."""

_IN_THE_WHEEL = """
a280 ali535 att48 att532 bayg29 bays29 berlin52 bier127 br17 brazil58 brg180 burma14 ch130 ch150 d198 d493
d657 d1291 d1655 dantzig42 eil51 eil76 eil101 fl417 fl1400 fl1577 fri26 ft53 ft70 ftv33 ftv35 ftv38 ftv44
ftv47 ftv55 ftv64 ftv70 ftv170 gil262 gr17 gr21 gr24 gr48 gr96 gr120 gr137 gr202 gr229 gr431 gr666 hk48
kro124p kroA100 kroA150 kroA200 kroB100 kroB150 kroB200 kroC100 kroD100 kroE100 lin105 lin318 nrw1379 p43
p654 pcb442 pcb1173 pr76 pr107 pr124 pr136 pr144 pr152 pr226 pr264 pr299 pr439 pr1002 rat99 rat195 rat575
rat783 rbg323 rbg358 rbg403 rbg443 rd100 rd400 rl1304 rl1323 rl1889 ry48p si175 si535 si1032 st70 swiss42
ts225 tsp225 u159 u574 u724 u1060 u1432 u1817 ulysses16 ulysses22 vm1084 vm1748
"""
_NOT_IN_THE_WHEEL = """
brd14051 d2103 d15112 d18512 dsj1000 fl3795 fnl4461 linhp318 pa561 pcb3038 pla7397 pla33810 pla85900 pr2392
rl5915 rl5934 rl11849 u2152 u2319 usa13509
"""

DOWNLOADABLE = frozenset(_IN_THE_WHEEL.split())
NOT_DOWNLOADABLE = frozenset(_NOT_IN_THE_WHEEL.split())
