<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-lithocube">
    <comment>Lithocube project</comment>
    <sub-class-of type="application/json"/>
    <icon name="lithocube"/>
    <glob pattern="*.lithocube"/>
  </mime-type>
</mime-info>
