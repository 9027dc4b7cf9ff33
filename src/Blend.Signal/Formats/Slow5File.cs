using System.Globalization;
using System.Text;
using Blend.Files;

namespace Blend.Signal.Formats;

/// <summary>SLOW5: header lines that start with # or @, then one tab-separated line for each read.</summary>
internal sealed class Slow5File : ISignalFile
{
    private readonly InputBuffer _input;
    private readonly Slow5Header _header;

    public Slow5File(InputBuffer input)
    {
        _input = input;
        if (input.Peek(Encoding.UTF8.Preamble.Length).StartsWith(Encoding.UTF8.Preamble))
            input.Skip(Encoding.UTF8.Preamble.Length);
        var text = new SignalBatch();
        if (!Version.TryParse(Setting("#slow5_version\t"u8, text), out Version? version))
            throw new Damage("the header does not start with a version");
        Slow5Header.CheckVersion(version);
        if (!uint.TryParse(Setting("#num_read_groups\t"u8, text), CultureInfo.InvariantCulture, out uint groups))
            throw new Damage("the header's second line does not give the number of read groups");

        bool last = false;
        int lineStart = 0;
        while (!last && input.Peek(Slow5Header.Columns.Length) is [(byte)'#' or (byte)'@', ..] ahead)
        {
            (last, lineStart) = (ahead.StartsWith(Slow5Header.Columns), text.ByteCount);
            CopyLine(text);
        }
        RunInfo[] runs = Slow5Header.ParseRuns(text.Bytes(..), groups, input.DisplayName);
        _header = new Slow5Header(runs, text.Bytes(lineStart..).Count((byte)'\t') + 1, SignalCodec.Plain, SignalCodec.Plain);
    }

    public bool AppendNext(SignalBatch batch, long number)
    {
        while (_input.Peek(1) is [(byte)'\n' or (byte)'\r', ..])
            _input.Skip(1);
        if (_input.Peek(1).IsEmpty)
            return false;
        CopyLine(batch);
        batch.CommitRecord(_header, number);
        return true;
    }

    public void Dispose() => _input.Dispose();

    private string? Setting(ReadOnlySpan<byte> key, SignalBatch text)
    {
        int start = text.ByteCount;
        CopyLine(text);
        ReadOnlySpan<byte> line = text.Bytes(start..);
        return line.StartsWith(key) ? Encoding.UTF8.GetString(line[key.Length..]).TrimEnd() : null;
    }

    // The line feed is required: without it, a file that was cut within its last sample would pass for whole.
    private void CopyLine(SignalBatch batch)
    {
        int end;
        do
        {
            ReadOnlySpan<byte> ahead = _input.Peek(1);
            if (ahead.IsEmpty)
                throw new Damage("the file is truncated: its last line has no line feed");
            end = ahead.IndexOf((byte)'\n');
            int count = end < 0 ? ahead.Length : end + 1;
            ahead[..count].CopyTo(batch.Append(count));
            _input.Skip(count);
        }
        while (end < 0);
    }
}
