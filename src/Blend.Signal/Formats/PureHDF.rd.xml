<!--
  PureHDF calls these generic methods by reflection, so Native AOT must be told to compile them for each type that
  Fast5File and Fast5Signal read. A missing one shows only in the published program.
-->
<Directives>
  <Application>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int16, System.Private.CoreLib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int32, System.Private.CoreLib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int64, System.Private.CoreLib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Single, System.Private.CoreLib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Double, System.Private.CoreLib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.String, System.Private.CoreLib" /></Method>
      </Type>
    </Assembly>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int16, System.Private.CoreLib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int32, System.Private.CoreLib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int64, System.Private.CoreLib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Single, System.Private.CoreLib" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Double, System.Private.CoreLib" /></Method>
      </Type>
    </Assembly>
  </Application>
</Directives>
