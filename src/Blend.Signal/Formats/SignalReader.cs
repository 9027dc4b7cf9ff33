using Blend.Files;

namespace Blend.Signal.Formats;

/// <summary>
/// Reads SLOW5, BLOW5, POD5 and FAST5 files, one after another. It is the pipeline's serial stage, so it only finds and copies
/// each read's stored bytes, and leaves decompression to <see cref="SignalDecoder"/>.
/// </summary>
internal sealed class SignalReader : IDisposable
{
    // With one more read of the greatest size, a batch still fits an array.
    private const long MaxBatchBytes = SignalBatch.MaxReadBytes / 2;

    private readonly Queue<(string Path, SignalFormat Format)> _waiting;
    private Stream? _stream;
    private ISignalFile? _file;
    private string _displayName = "";
    private SignalFormat _format;
    private long _number;

    private SignalReader(IEnumerable<(string, SignalFormat)> files) => _waiting = new(files);

    /// <summary>Takes files, folders and <c>-</c>. All are checked now, so that a typing error shows before the long work.</summary>
    public static SignalReader Open(IReadOnlyList<string> paths) => new(SignalPaths.Expand(paths));

    /// <summary>Clears the batch and reads whole records of about that many stored bytes, or returns false at the end.</summary>
    public bool Fill(SignalBatch batch, long bytes)
    {
        batch.Clear();
        try
        {
            while ((batch.Count == 0 || batch.ByteCount < Math.Min(bytes, MaxBatchBytes)) && (_file ??= OpenNext()) is { } file)
            {
                if (!file.AppendNext(batch, ++_number))
                    CloseFile();
            }
        }
        catch (Exception fault) when (fault is Damage or IOException)
        {
            throw Damage.Locate(fault, _displayName, _number);
        }
        catch (Exception fault) when (fault is not BlendException && _format is SignalFormat.Pod5 or SignalFormat.Fast5)
        {
            // Arrow and PureHDF have no exception of their own: they throw whatever a wrong offset or length leads to.
            string structure = _format == SignalFormat.Pod5 ? "POD5" : "HDF5";
            Damage damage = fault.GetBaseException() as Damage ?? new($"the {structure} structure is damaged or not supported", fault);
            throw Damage.Locate(damage, _displayName, _number);
        }
        return batch.Count > 0;
    }

    public void Dispose()
    {
        _waiting.Clear();
        CloseFile();
    }

    private ISignalFile? OpenNext()
    {
        if (!_waiting.TryDequeue(out (string Path, SignalFormat Format) next))
            return null;
        _displayName = InputFiles.DisplayName(next.Path);
        (_format, _number) = (next.Format, 0);
        _stream = InputFiles.Open(next.Path);
        return next.Format switch
        {
            SignalFormat.Fast5 => new Fast5File(_stream, _displayName),
            SignalFormat.Pod5 => new Pod5File(_stream, _displayName),
            _ => OpenSequential(_stream),
        };
    }

    private ISignalFile OpenSequential(Stream stream)
    {
        var input = new InputBuffer(stream, _displayName);
        ReadOnlySpan<byte> start = input.Peek(SignalPaths.SignatureLength);
        return SignalPaths.Recognise(start) switch
        {
            SignalFormat.Slow5 => new Slow5File(input),
            SignalFormat.Blow5 => new Blow5File(input, stream),
            SignalFormat.Unknown => throw SignalPaths.NotSignal(_displayName, start),
            _ => throw new Damage("POD5 and FAST5 cannot be read from a pipe; give the file's path"),
        };
    }

    private void CloseFile()
    {
        _file?.Dispose();
        _stream?.Dispose();
        (_file, _stream) = (null, null);
    }
}
