<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-gascalc">
    <comment>GasCalc job</comment>
    <sub-class-of type="application/json"/>
    <icon name="gascalc-desktop"/>
    <glob pattern="*.gascalc"/>
  </mime-type>
</mime-info>
