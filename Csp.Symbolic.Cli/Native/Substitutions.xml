<!--
  OxyPlot can read a plot's data from properties by name, which a native build cannot promise to find. No figure here
  does that. Without its body the method would throw, where otherwise it might quietly find nothing.
-->
<linker>
  <assembly fullname="OxyPlot">
    <type fullname="OxyPlot.TypeExtensions">
      <method signature="System.Reflection.PropertyInfo GetRuntimeProperty(System.Type,System.String)" body="remove" />
    </type>
  </assembly>
</linker>
