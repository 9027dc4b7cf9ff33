using Blend.Compression.Deflate;
using Blend.Files;
using Blend.Pipeline;
using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression;

/// <summary>
/// Inflates any gzip on several threads. Each takes a segment of the input and makes a <see cref="GzipGuess"/> of it. Then the
/// threads take turns, in order, at the one decoder that has come from the start of the file. If that arrives exactly where the guess
/// began, the guess is proved and the decoder leaps to its end. Whatever no guess covers is inflated during the turn, so a wrong
/// guess costs time and never a byte.
/// </summary>
internal sealed class GzipInflater(InputBuffer input, ChunkQueue queue, int threads, IGzipCourse? course = null)
{
    // Segments start small, so that a small file needs little memory, and grow until they inflate to the aimed length.
    private const int SmallestSegment = 32 << 10, LargestSegment = 1 << 20;

    // One writer may feed two pipes of mates in step. It would stall if one reader waited for more than the other takes in ahead.
    private readonly int _aimedContent = Math.Min(GzipGuess.MostSymbols / 2, input.IsFile ? int.MaxValue : queue.Capacity / 4);

    private readonly Lock _reading = new();
    private readonly EventCount _turns = new();
    private long _segments;
    private int _segmentLength = SmallestSegment;
    private bool _hasReadAll;

    // Only for the thread whose turn it is.
    private readonly byte[] _window = new byte[Window];
    private readonly List<MemberEnd> _ends = [];
    private GzipDecoder _decoder = new();
    private readonly Queue<long> _marks = new(course?.Marks ?? []);
    private long _inflated, _segmentStart;

    // Only for the queue's consumer: the sum of the present member so far.
    private ContentSum _sum;

    /// <summary>Inflates to the end of the input.</summary>
    public void Run()
    {
        if (course?.Start is { } start)
        {
            _decoder.StartAtBlock(start.Bit & 7);
            start.Window.CopyTo(_window, 0);
            (_segmentStart, _sum) = (start.Bit & ~7, start.Sum);
        }
        Work(segments: 1);
        if (!_hasReadAll)
            queue.Produce(threads, () => Work(long.MaxValue));
    }

    private void Work(long segments)
    {
        var segment = new GzipSegment();
        GzipGuess? guess = null;
        try
        {
            for (; segments > 0 && TryRead(segment); segments--)
            {
                // A guess takes more work than waiting for the window, so it is made only when the consumer would run dry.
                bool hurries = !_turns.HasReached(segment.Number) && queue.IsLow;
                bool hasGuess = hurries && (guess ??= new GzipGuess()).TryInflate(segment);
                if (!_turns.Await(segment.Number))
                    return;
                TakeTurn(segment, hasGuess ? guess : null, hurries)?.Invoke();
            }
        }
        catch
        {
            _turns.Stop();
            throw;
        }
        finally
        {
            guess?.Dispose();
        }
    }

    private bool TryRead(GzipSegment segment)
    {
        lock (_reading)
        {
            if (_hasReadAll)
                return false;
            using SerialClock.Scope serial = SerialClock.Enter(SerialStage.Inflating);
            segment.Claim(input, _segments++, _segmentLength);
            _hasReadAll = segment.IsLast;
        }
        segment.Load(input);
        return true;
    }

    /// <summary>Brings the decoder to the end of the segment, and returns the work that can wait until after the turn.</summary>
    private Action? TakeTurn(GzipSegment segment, GzipGuess? guess, bool hurries)
    {
        using SerialClock.Scope serial = SerialClock.Enter(hurries ? SerialStage.Inflating : SerialStage.None);
        _inflated = 0;
        Action? later = null;
        if (PassMarks(segment))
            guess = null;
        if (guess is not null && Inflate(segment, guess.Start) == InflateStop.Done && _decoder.IsAtBlock(guess.Start))
            later = Adopt(guess);
        if (later is not null && guess!.Stop == InflateStop.NeedsRoom)
        {
            // The consumer must be able to take the guess, or the queue would have no room for the rest.
            later();
            later = null;
        }
        CheckEnd(segment, later is null ? Inflate(segment, segment.Limit) : guess!.Stop);

        _decoder.Position -= 8L * segment.OwnLength;
        _segmentStart += 8L * segment.OwnLength;
        long fitting = (long)segment.OwnLength * _aimedContent / Math.Max(1, _inflated);
        _segmentLength = (int)Math.Clamp(Math.Min(fitting, 2L * _segmentLength), SmallestSegment, LargestSegment);
        _turns.Advance();
        return later;
    }

    /// <summary>Stops at the block of each mark in the segment. True if there is a mark, which a guess would leap over.</summary>
    private bool PassMarks(GzipSegment segment)
    {
        bool hasMark = false;
        while (_marks.TryPeek(out long mark) && mark - _segmentStart < segment.Limit)
        {
            hasMark = true;
            InflateStop stop = Inflate(segment, mark - _segmentStart);
            // The decoder also stops before the trailer and the header of a member.
            while (stop == InflateStop.Done && !_decoder.IsAtBlock(_decoder.Position) && _decoder.Position < segment.Limit)
                stop = Inflate(segment, _decoder.Position + 1);
            if (!_decoder.IsAtBlock(_decoder.Position))
                break;
            _marks.Dequeue();
            (long bit, byte[] window) = (_segmentStart + _decoder.Position, [.. _window]);
            queue.Finish(queue.Add(0), 0, 0, () => course!.Reach(new GzipRestart(bit, window, _sum)));
        }
        return hasMark;
    }

    private InflateStop Inflate(GzipSegment segment, long limit)
    {
        InflateStop stop = _decoder.IsAtBlock(limit) ? InflateStop.Done : InflateStop.NeedsRoom;
        while (stop == InflateStop.NeedsRoom)
        {
            Chunk chunk = queue.Add(ChunkQueue.UsualSize);
            int length = Window;
            _window.CopyTo(chunk.Buffer, 0);
            _ends.Clear();
            stop = _decoder.Decode(segment.Bytes, limit, chunk.Buffer.AsSpan(), ref length, _ends);
            chunk.Buffer.AsSpan(length - Window, Window).CopyTo(_window);
            _inflated += length - Window;
            Finish(chunk, Window, length - Window, _ends);
            if (stop == InflateStop.Corrupt)
                throw _decoder.MetGarbage ? Gzip.TrailingGarbage(input.DisplayName) : Gzip.Corrupt(input.DisplayName);
        }
        return stop;
    }

    private Action Adopt(GzipGuess guess)
    {
        (_decoder, guess.Decoder) = (guess.Decoder, _decoder);
        guess.PassWindow(_window);
        _inflated += guess.Length;
        Chunk chunk = queue.Add(guess.Length);
        return () =>
        {
            guess.Resolve(chunk.Buffer);
            Finish(chunk, 0, guess.Length, guess.Ends);
        };
    }

    private void CheckEnd(GzipSegment segment, InflateStop stop)
    {
        if (stop == InflateStop.NeedsInput && (_decoder.Position < 8L * segment.OwnLength || (segment.IsLast && _decoder.IsInMember)))
            throw segment.IsLast ? Gzip.Truncated(input.DisplayName) : Gzip.Corrupt(input.DisplayName);
    }

    // The parts between members' ends are summed here, and joined in order as the consumer takes them.
    private void Finish(Chunk chunk, int start, int length, List<MemberEnd> ends)
    {
        ReadOnlySpan<byte> bytes = chunk.Buffer.AsSpan(start, length);
        var parts = new List<(ContentSum Sum, ContentSum? Stated)>();
        int summed = 0;
        foreach ((int offset, ContentSum stated) in ends)
        {
            parts.Add((ContentSum.Of(bytes[summed..(offset - Window)]), stated));
            summed = offset - Window;
        }
        parts.Add((ContentSum.Of(bytes[summed..]), null));
        queue.Finish(chunk, start, length, () => parts.ForEach(Join));
    }

    private void Join((ContentSum Sum, ContentSum? Stated) part)
    {
        _sum = _sum.Then(part.Sum);
        if (part.Stated is { } stated)
            _sum = _sum == stated ? default : throw Gzip.Corrupt(input.DisplayName);
    }
}
