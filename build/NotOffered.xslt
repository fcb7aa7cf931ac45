<?xml version="1.0" encoding="utf-8"?>
<!-- Copies XML docs, and puts a warning before the summary of each type that is not offered. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="offeredOutsideApi" select="' T:Bfdn.Worlds.World T:Bfdn.Worlds.GridMaze T:Bfdn.Worlds.Cell T:Bfdn.InputException '" />

  <xsl:template match="@*|node()">
    <xsl:copy><xsl:apply-templates select="@*|node()" /></xsl:copy>
  </xsl:template>

  <xsl:template match="member[starts-with(@name, 'T:')]/summary">
    <xsl:copy>
      <xsl:if test="not(contains(../@name, '.Api.') or contains($offeredOutsideApi, concat(' ', ../@name, ' ')))">
        <xsl:text>For bfdn's own projects only: any release may change it. </xsl:text>
      </xsl:if>
      <xsl:apply-templates />
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>
