using Blend.Platform;
using Blend.Sequences;

namespace Blend.Signal.Events;

/// <summary>Tracks laid end to end. A track is the <see cref="Levels"/> of one strand of a reference, or of one read.</summary>
internal sealed class LevelStore : IDisposable
{
    public NativeBuffer<sbyte> All { get; } = new(0);

    public Boundaries Tracks { get; } = new();

    /// <summary>Valid until the next track is added.</summary>
    public Span<sbyte> this[int track] => All.Slice(Tracks.Start(track), Tracks.Length(track));

    /// <summary>Adds a track for the caller to fill.</summary>
    public Span<sbyte> Add(int length)
    {
        Tracks.Add(length);
        All.Reserve(Tracks.Total);
        return this[Tracks.Count - 1];
    }

    public void Dispose() => All.Dispose();
}
