using Blend.Signal.Mapping;

namespace Blend.Signal;

/// <summary>Follows one read at a time: feed a chunk, get a decision. Only one thread at a time may use a channel.</summary>
public sealed class SignalChannel
{
    private readonly SignalReference _reference;
    private readonly ChunkMapper _mapper;
    private readonly SharedLifetime _lifetime;
    private readonly int _rejectAfter;

    internal SignalChannel(SignalReference reference, SignalMapOptions options, SharedLifetime lifetime, int rejectAfter) =>
        (_reference, _mapper, _lifetime, _rejectAfter) = (reference, new ChunkMapper(reference, options), lifetime, rejectAfter);

    /// <summary>Starts a read, in which one unit of a sample is so many picoamperes.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not a positive, finite number.</exception>
    public void Begin(float picoamperesPerUnit)
    {
        if (picoamperesPerUnit is not (> 0 and < float.PositiveInfinity))
            throw new ArgumentOutOfRangeException(nameof(picoamperesPerUnit), picoamperesPerUnit, "It must be positive and finite.");
        _mapper.Begin(picoamperesPerUnit, _rejectAfter);
    }

    /// <summary>Takes the read's next raw samples. Once a decision is final, further chunks change nothing.</summary>
    /// <remarks>A read is given a limited number of chunks, whatever their size, so feed about a second of signal at a time.</remarks>
    /// <exception cref="InvalidOperationException">No read has begun, or the index has been disposed of.</exception>
    public SignalDecision Feed(ReadOnlySpan<short> chunk)
    {
        using SharedLifetime.Use use = _lifetime.Enter();
        return new SignalDecision(_mapper.Feed(chunk), _reference.Catalog);
    }

    /// <summary>Settles for the best place so far, as when the read ends.</summary>
    /// <exception cref="InvalidOperationException">No read has begun.</exception>
    public SignalDecision Finish() => new(_mapper.Finish(), _reference.Catalog);
}
