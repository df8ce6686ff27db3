<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-shieldlab">
    <comment>ShieldLab scenario</comment>
    <sub-class-of type="text/plain"/>
    <icon name="shieldlab"/>
    <glob pattern="*.shieldlab"/>
  </mime-type>
</mime-info>
