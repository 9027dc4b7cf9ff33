namespace Blend.Plot;

internal enum Colouring
{
    Strand,
    Identity,
}

/// <summary>Which hits a dot plot shows, and how.</summary>
internal sealed record PlotOptions
{
    public Colouring Colouring { get; init; } = Colouring.Strand;

    /// <summary>The side of the square in which the hits lie, in pixels.</summary>
    public int Size { get; init; } = 720;

    public string Title { get; init; } = "";

    /// <summary>Whether a query that lies mostly on the reverse strand is drawn from its end.</summary>
    public bool OrientsQueries { get; init; }

    public long MinLength { get; init; }

    public int MinMappingQuality { get; init; }

    public bool Secondaries { get; init; } = true;

    /// <summary>The targets to show, in order. If there are none, all are shown, by name.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];
}
