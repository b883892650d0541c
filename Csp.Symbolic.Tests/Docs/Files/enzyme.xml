<?xml version="1.0" encoding="UTF-8"?>
<!-- An enzyme whose total E0 is a parameter, for the examples in docs/importing.md -->
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model id="enzyme">
    <listOfParameters>
      <parameter id="S" value="1" constant="false"/>
      <parameter id="c" value="0" constant="false"/>
      <parameter id="E0" value="0.1"/>
      <parameter id="K" value="2"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="S">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><times/><ci>E0</ci><apply><minus/><apply><times/><apply><plus/><ci>S</ci><cn>1</cn></apply><ci>c</ci></apply><ci>S</ci></apply></apply>
        </math>
      </rateRule>
      <rateRule variable="c">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><minus/><ci>S</ci><apply><times/><apply><plus/><ci>S</ci><ci>K</ci></apply><ci>c</ci></apply></apply>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
