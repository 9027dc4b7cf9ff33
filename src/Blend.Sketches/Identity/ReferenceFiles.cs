using Blend.Files;
using Blend.Indexing.Loading;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>
/// Goes through the reference files in order. A file of sequences is one genome, and a saved index holds one for each file that it was
/// made from. Any of them may be a pipe.
/// </summary>
internal sealed class ReferenceFiles : IDisposable
{
    private readonly SketchRun _run;
    private readonly Queue<string> _waiting;

    // The open file. The input is null when all are done, and the saved index is null for a file of sequences.
    private string _path = "";
    private InputBuffer? _input;
    private MinmerFileReader? _saved;

    /// <summary>Opens the first file, and takes the sketches' values from it if it is a saved index.</summary>
    public ReferenceFiles(SketchRun run, IEnumerable<string> paths, MinmerChoice choice, double leastIdentity)
    {
        (_run, _waiting) = (run, new Queue<string>(paths));
        try
        {
            OpenNext();
            Minmers = _saved?.Minmers ?? choice.For(leastIdentity);
            if (_saved is not null && choice.FlagAtOddsWith(Minmers, leastIdentity) is { } flag)
                throw new BlendException($"{_input!.DisplayName}: {flag} does not fit this index, which holds {Minmers}");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public MinmerOptions Minmers { get; }

    public bool HasMore => _input is not null;

    /// <summary>Adds the next genome's sequences to a reference that is not sealed yet.</summary>
    public void AddNextTo(MinmerReference reference)
    {
        if (_saved is null)
            Sketch(reference);
        else if (_saved.Minmers == Minmers)
            _saved.AddNextTo(reference);
        else
            throw new BlendException($"{_input!.DisplayName}: this index holds {_saved.Minmers}, and the references before it {Minmers}");
        if (_saved is not { HasMore: true })
            OpenNext();
    }

    public void Dispose() => _input?.Dispose();

    private void Sketch(MinmerReference reference)
    {
        // The first bytes of a pipe are in the buffer by now.
        using TargetFile file = _input!.IsFile ? new TargetFile(_path) : new TargetFile(new PulledStream(_input.Read), _input.DisplayName);
        (reference.Name, reference.Bases) = (_path, reference.KeepsBases ? new PackedSequences() : null);
        reference.Index.Add(file, _run, MinmerWinnower.Stride(Minmers), () => new MinmerWinnower(Minmers).Winnow, reference.Bases);
    }

    private void OpenNext()
    {
        _input?.Dispose();
        (_input, _saved) = (null, null);
        if (_waiting.Count == 0)
            return;
        _path = _waiting.Dequeue();
        _input = InputBuffer.Open(_path);
        if (_input.Peek(MinmerFileWriter.Magic.Length).StartsWith(MinmerFileWriter.Magic))
            _saved = new MinmerFileReader(_input);
    }
}
