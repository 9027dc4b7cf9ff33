using Blend.Indexing.Loading;
using Blend.Reading;
using Blend.Signal.Mapping;
using Blend.Signal.Models;
using Blend.Signal.Seeding;

namespace Blend.Signal;

/// <summary>A genome as a pore would read it, indexed. It holds native memory: dispose of it.</summary>
public sealed class SignalIndex : IDisposable
{
    private readonly SignalReference _reference;
    private readonly SignalMapOptions _options;
    private readonly SharedLifetime _lifetime;

    private SignalIndex(SignalReference reference, SignalMapOptions options) =>
        (_reference, _options, _lifetime) = (reference, options, new SharedLifetime(this, reference.Dispose));

    /// <summary>Indexes a sequence file.</summary>
    /// <param name="referencePath">The genome.</param>
    /// <param name="poreModelPath">The table of each k-mer's expected current.</param>
    /// <param name="preset"><c>viral</c>, <c>sensitive</c>, <c>fast</c> or <c>faster</c>, by the genome's size.</param>
    /// <exception cref="BlendException">A file cannot be read, or is malformed.</exception>
    /// <exception cref="ArgumentException">There is no such preset.</exception>
    public static SignalIndex Build(string referencePath, string poreModelPath, string preset = "sensitive")
    {
        ArgumentNullException.ThrowIfNull(referencePath);
        ArgumentNullException.ThrowIfNull(poreModelPath);
        SignalPreset chosen = Find(preset);
        PoreModel model = PoreModelReader.Read(poreModelPath);
        using SequenceReader sequences = SequenceReader.Open(referencePath);
        var seeds = new SignalSeedOptions(model.Chemistry.Coding, chosen.MapEvents, chosen.Window);
        return new SignalIndex(SignalReference.Build(sequences, model, seeds, Environment.ProcessorCount), chosen.MapOptions);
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
        return new SignalIndex(reference, SignalMapOptions.WithAnchors(maxAnchors));
    }

    /// <summary>Makes the state for one pore's reads.</summary>
    public SignalChannel NewChannel()
    {
        using SharedLifetime.Use use = _lifetime.Enter();
        return new SignalChannel(_reference, _options, _lifetime);
    }

    /// <summary>Releases the index, as soon as the calls that are under way have returned.</summary>
    public void Dispose() => _lifetime.End();

    private static SignalPreset Find(string preset) => Array.Find(SignalPreset.All, known => known.Name == preset)
        ?? throw new ArgumentException(
            $"Unknown preset '{preset}'. The presets are {string.Join(", ", SignalPreset.All.Select(known => known.Name))}.",
            nameof(preset));
}
