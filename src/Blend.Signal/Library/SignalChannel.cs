using Blend.Signal.Mapping;

namespace Blend.Signal;

/// <summary>Follows one read at a time: feed a chunk, get a decision. Only one thread at a time may use a channel.</summary>
public sealed class SignalChannel
{
    private readonly SignalReference _reference;
    private readonly ChunkMapper _mapper;
    private readonly SharedLifetime _lifetime;

    internal SignalChannel(SignalReference reference, SignalMapOptions options, SharedLifetime lifetime) =>
        (_reference, _mapper, _lifetime) = (reference, new ChunkMapper(reference, options), lifetime);

    /// <summary>Starts a read, in which one unit of a sample is so many picoamperes.</summary>
    public void Begin(float picoamperesPerUnit) => _mapper.Begin(picoamperesPerUnit);

    /// <summary>Takes the read's next raw samples. Once a decision is final, further chunks change nothing.</summary>
    public SignalDecision Feed(ReadOnlySpan<short> chunk)
    {
        using SharedLifetime.Use use = _lifetime.Enter();
        return new SignalDecision(_mapper.Feed(chunk), _reference.Catalog);
    }

    /// <summary>Settles for the best place so far, as when the read ends.</summary>
    public SignalDecision Finish() => new(_mapper.Finish(), _reference.Catalog);
}
