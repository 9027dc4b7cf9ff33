namespace Blend.Signal.Formats;

/// <summary>An open file of one format. Its constructor reads the header, and faults are thrown as <see cref="Damage"/>.</summary>
internal interface ISignalFile : IDisposable
{
    /// <summary>Adds the next read, which is the file's <paramref name="number"/>th, or returns false at a sound end.</summary>
    bool AppendNext(SignalBatch batch, long number);
}
