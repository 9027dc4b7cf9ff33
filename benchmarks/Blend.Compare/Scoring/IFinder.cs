namespace Blend.Compare.Scoring;

/// <summary>Names each thing that a program has found, so that a gain on one read cannot hide a loss on another.</summary>
internal interface IFinder
{
    /// <summary>The records must have CIGARs.</summary>
    HashSet<string> Findings(IEnumerable<PafLine> records);

    /// <summary>Whether a variant caller would use the record.</summary>
    static bool IsSure(PafLine record) => !record.IsSecondary && record.MappingQuality >= 20;
}
