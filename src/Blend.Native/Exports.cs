using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Cli.Logging;
using Blend.Platform;

namespace Blend.Native;

/// <summary>What blend.c and runtime.c call. An exception that left one of these would end the program, so each becomes an errno.</summary>
internal static unsafe partial class Exports
{
    // EIO, ENOMEM and EINVAL.
    private const int Failed = 5, OutOfMemory = 12, WrongArgument = 22;

    /// <summary>The runtime starts on the first call of any function.</summary>
    [UnmanagedCallersOnly(EntryPoint = "managed_start")]
    private static void Start()
    {
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_open")]
    private static int Open(byte* path, byte** options, NativeIndex** index) => Guarded(() =>
        *index = NativeIndex.Of(new IndexRequest(Words(options)), request => request.Open(Text(path, "the path"))));

    [UnmanagedCallersOnly(EntryPoint = "managed_build")]
    private static int Build(byte** names, byte** bases, int count, byte** options, NativeIndex** index) => Guarded(() =>
    {
        Require(names is not null && bases is not null && count >= 0, "the names or bases are NULL, or their count is negative");
        IEnumerable<NamedSequence> targets =
            Enumerable.Range(0, count).Select(i => new NamedSequence(Text(names[i], "a name"), Text(bases[i], "a sequence")));
        // Many are converted one at a time, to save memory. As a list, a single one takes the mapper's quick way.
        *index = NativeIndex.Of(new IndexRequest(Words(options)), request => request.Build(count == 1 ? targets.ToArray() : targets));
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_vary")]
    private static int Vary(NativeIndex* index, byte** options, NativeIndex** varied) => Guarded(() =>
    {
        Require(index is not null, "the index is NULL");
        *varied = NativeIndex.Of(index->Request.With(Words(options)), request => index->Mapper.With(request.Options));
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_save")]
    private static int Save(NativeIndex* index, byte* path) => Guarded(() =>
    {
        Require(index is not null, "the index is NULL");
        index->Mapper.Save(Text(path, "the path"));
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_map")]
    private static int Map(
        NativeIndex* index, NativeQuery* queries, int count, Tags tags, int threads, NativeHit** hits, long* hitCount) => Guarded(() =>
    {
        Require(index is not null && hits is not null, "the index or the place for the hits is NULL");
        Require(count == 0 || (count > 0 && queries is not null), "the queries are NULL, or their count is negative");
        Require((tags & ~(Tags.Cs | Tags.Md | Tags.Ds)) == 0, "a flag is unknown");
        Require(threads >= 1, "there must be at least one thread");
        *hits = HitBlock.Join(new QueryBatch(index->Mapper, queries, count, tags).Map(threads), out *hitCount);
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_bases")]
    private static int Bases(NativeIndex* index, int target, int start, int end, byte* letters) => Guarded(() =>
    {
        Require(index is not null && letters is not null, "the index or the place for the letters is NULL");
        Mapper mapper = index->Mapper;
        Require(target >= 0 && target < mapper.Targets.Count, "there is no target of that number");
        Require(start >= 0 && start <= end && end <= mapper.Targets.Length(target), "the stretch does not lie within the target");
        mapper.CopyBases(target, start, new Span<byte>(letters, end - start));
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_close")]
    private static int Close(NativeIndex* index) => Guarded(() => NativeIndex.Close(index));

    /// <summary>The only way to run code on the finalizer thread is to give it garbage.</summary>
    [UnmanagedCallersOnly(EntryPoint = "managed_call_finalizer_to_wait")]
    private static void CallFinalizerToWait()
    {
        ForkWaiter.Abandon();
        GC.Collect();
    }

    private static int Guarded(Action call)
    {
        try
        {
            call();
            return 0;
        }
        catch (Exception fault)
        {
            bool isCallers = fault is WrongArgumentException;
            SetLastError((isCallers ? fault.Message : Faults.Describe(fault)).ReplaceLineEndings(" "));
            return isCallers ? WrongArgument : fault.GetBaseException() is OutOfMemoryException ? OutOfMemory : Failed;
        }
    }

    private static void Require(bool condition, string complaint)
    {
        if (!condition)
            throw new WrongArgumentException(complaint);
    }

    private static string Text(byte* text, string what) => text is null
        ? throw new WrongArgumentException($"{what} is NULL")
        : SystemText.Decode(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text));

    private static string[] Words(byte** words)
    {
        List<string> found = [];
        for (; words is not null && *words is not null; words++)
            found.Add(Text(*words, "an option"));
        return [.. found];
    }

    [LibraryImport("__Internal", EntryPoint = "set_last_error", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void SetLastError(string reason);

    [LibraryImport("__Internal", EntryPoint = "wait_out_fork")]
    private static partial void WaitOutFork();

    private sealed class ForkWaiter
    {
        ~ForkWaiter() => WaitOutFork();

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void Abandon() => GC.KeepAlive(new ForkWaiter());
    }
}

/// <summary>A mistake of the calling program, as against a fault in a file.</summary>
internal sealed class WrongArgumentException(string message) : Exception(message);
