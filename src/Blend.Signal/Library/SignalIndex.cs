using Blend.Indexing.Loading;
using Blend.Reading;
using Blend.Signal.Mapping;
using Blend.Signal.Models;

namespace Blend.Signal;

/// <summary>A genome as a pore would read it, indexed. It holds native memory: dispose of it.</summary>
public sealed class SignalIndex : IDisposable
{
    private readonly SignalReference _reference;
    private readonly SignalMapOptions _options;
    private readonly SharedLifetime _lifetime;

    private SignalIndex(SignalReference reference, SignalMapOptions options) =>
        (_reference, _options, _lifetime) = (reference, options, new SharedLifetime(this, reference.Dispose));

    /// <summary>Indexes a sequence file, with the preset that suits its size and the pore.</summary>
    /// <param name="referencePath">The genome.</param>
    /// <param name="poreModelPath">The table of each k-mer's expected current.</param>
    /// <exception cref="BlendException">A file cannot be read, or is malformed.</exception>
    public static SignalIndex Build(string referencePath, string poreModelPath) => Build(referencePath, poreModelPath, SignalPreset.For);

    /// <summary>Indexes a sequence file, with a named preset.</summary>
    /// <param name="referencePath">The genome.</param>
    /// <param name="poreModelPath">The table of each k-mer's expected current.</param>
    /// <param name="preset"><c>viral</c>, <c>sensitive</c>, <c>fast</c> or <c>faster</c>, by the genome's size.</param>
    /// <exception cref="BlendException">A file cannot be read, or is malformed.</exception>
    /// <exception cref="ArgumentException">There is no such preset.</exception>
    public static SignalIndex Build(string referencePath, string poreModelPath, string preset = "sensitive")
    {
        SignalPreset named = Find(preset);
        return Build(referencePath, poreModelPath, (_, _) => named);
    }

    /// <summary>Opens an index that <c>blend signal map -d</c> saved. It holds its pore model and its preset's values.</summary>
    /// <exception cref="BlendException">The file cannot be read, or is not such an index.</exception>
    public static SignalIndex Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        using var file = new TargetFile(path);
        if (!file.IsSavedIndex)
            throw new BlendException($"{file.DisplayName}: not a saved index");
        SignalReference reference = SignalIndexFile.Read(file, Environment.ProcessorCount, out int maxAnchors);
        return new SignalIndex(reference, new SignalMapOptions { MaxAnchors = maxAnchors });
    }

    /// <summary>Makes the state for one pore's reads.</summary>
    public SignalChannel NewChannel() => NewChannel(ChunkMapper.Never);

    /// <summary>Makes the state for one pore's reads, for adaptive sampling: a read that belongs nowhere is given up early.</summary>
    /// <param name="rejectAfterSamples">
    /// A read that has no place after so many samples gets a final decision without a target. Allow three seconds' worth or more.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">The number is not positive.</exception>
    public SignalChannel NewChannel(int rejectAfterSamples)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rejectAfterSamples);
        using SharedLifetime.Use use = _lifetime.Enter();
        return new SignalChannel(_reference, _options, _lifetime, rejectAfterSamples);
    }

    /// <summary>Releases the index, as soon as the calls that are under way have returned.</summary>
    public void Dispose() => _lifetime.End();

    private static SignalIndex Build(string referencePath, string poreModelPath, Func<Chemistry, long, SignalPreset> presetFor)
    {
        ArgumentNullException.ThrowIfNull(referencePath);
        ArgumentNullException.ThrowIfNull(poreModelPath);
        PoreModel model = PoreModelReader.Read(poreModelPath);
        Chemistry pore = model.Chemistry;
        using SequenceReader sequences = SequenceReader.Open(referencePath);
        var reference = SignalReference.Build(sequences, model, bases => presetFor(pore, bases).Seeds(pore), Environment.ProcessorCount);
        return new SignalIndex(reference, presetFor(pore, reference.Catalog.Extents.Total).MapOptions);
    }

    private static SignalPreset Find(string preset) => Array.Find(SignalPreset.All, known => known.Name == preset)
        ?? throw new ArgumentException(
            $"Unknown preset '{preset}'. The presets are {string.Join(", ", SignalPreset.All.Select(known => known.Name))}.",
            nameof(preset));
}
