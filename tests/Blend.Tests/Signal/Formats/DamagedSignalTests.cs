using System.Text;
using PureHDF;
using static Blend.Tests.Signal.Formats.TestRead;

namespace Blend.Tests.Signal.Formats;

public sealed class DamagedSignalTests : IDisposable
{
    private readonly Workbench _bench = new();

    public static TheoryData<string> Forms => [.. ExampleFiles.Forms];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void Changed_bytes_give_a_clean_error_or_every_read(string form)
    {
        byte[] sound = ExampleFiles.Make(form);
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            byte[] bytes = [.. sound];
            int place = random.Next(bytes.Length);
            bytes[place] =
                random.Next(3) switch { 0 => 0x7F, 1 => (byte)random.Next(256), _ => (byte)(bytes[place] ^ (1 << random.Next(8))) };
            string path = _bench.Write("reads", bytes);
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                ReadAll(path).Count.Should().Be(Examples.Length, $"byte {place} was changed");
            }
            catch (BlendException fault)
            {
                fault.Message.Should().StartWith($"{path}: ").And.NotContain("\n");
                refused++;
            }

            // PureHDF reserves what a damaged length asks for, though it fails before it has touched that memory.
            if (!form.StartsWith("fast5", StringComparison.Ordinal))
                (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(8 << 20, $"byte {place} was changed");
        }
        refused.Should().BePositive();
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_truncated_file_is_refused(string form)
    {
        byte[] bytes = ExampleFiles.Make(form);
        foreach (int cut in Enumerable.Range(1, 9).Select(tenth => bytes.Length * tenth / 10)
            .Concat([20, bytes.Length - 5, bytes.Length - 1]))
            Refusal(_bench.Write("reads", bytes[..cut])).Should().Contain("truncated", $"it was cut at {cut} of {bytes.Length}");
    }

    [Theory]
    [InlineData("\t0.2.0", "\t2.0.0", "version 2.0.0 of the format is not supported")]
    [InlineData("groups\t1", "groups\t2", "the header's @flow_cell_product_code does not have one value for each read group")]
    [InlineData("\toffset\trange", "\trange\toffset", "the header does not end with the standard column names")]
    [InlineData("r\t0", "r\t1", "read 1: read group 1 is not in the header")]
    [InlineData("r\t0", "r 2\t0", "read 1: the name is empty, or holds a space*")]
    [InlineData("\t7\n", "\t7 r\t0\n", "read 1: the line has 10 columns and the header 9")]
    [InlineData("\t8192", "\t0", "read 1: the scale and the sampling rate must be positive*")]
    [InlineData("\t4000", "\t4,000", "read 1: sampling_rate is missing or not a number")]
    [InlineData("\t3\t5", "\t4\t5", "read 1: the signal does not have the stated number of samples")]
    [InlineData(",32767", ",32768", "read 1: sample 3 is not a 16-bit integer")]
    [InlineData(",-32768", ",", "read 1: sample 2 is not a 16-bit integer")]
    [InlineData("\t5,", "\t5.5,", "read 1: sample 1 is not a 16-bit integer")]
    public void Bad_text_is_refused_with_its_cause(string right, string wrong, string message)
    {
        string text = Slow5Writing.Text([Examples[0] with { Name = "r", Samples = [5, short.MinValue, short.MaxValue] }]);
        Refusal(_bench.Write("reads", text.Replace(right, wrong, StringComparison.Ordinal))).Should().Match(message);
    }

    [Theory]
    [InlineData(6, "version 9.2.0 of the format is not supported")]
    [InlineData(9, "record compression 9 is not supported")]
    [InlineData(14, "signal compression 9 is not supported")]
    [InlineData(-6, "read 6: the zlib data is corrupt")]
    public void Bad_BLOW5_is_refused_with_its_cause(int place, string message)
    {
        byte[] bytes = ExampleFiles.Make("blow5 zlib svb");
        bytes[place < 0 ? bytes.Length + place : place] = 9;
        Refusal(_bench.Write("reads", bytes)).Should().Be(message);
    }

    [Fact]
    public void Text_in_UTF16_is_refused_with_its_cause() =>
        Refusal(_bench.Write("reads", Encoding.Unicode.GetBytes($"\uFEFF{Slow5Writing.Text(Examples)}"))).Should().Contain("UTF-16");

    [Fact]
    public void Joined_BLOW5_files_are_refused()
    {
        byte[] bytes = ExampleFiles.Make("blow5 none none");
        Refusal(_bench.Write("reads", [.. bytes, .. bytes])).Should().Contain("bytes follow the end marker");
    }

    [Fact]
    public void POD5_signal_must_belong_to_its_read()
    {
        byte[] bytes = ExampleFiles.Make("pod5 current vbz");
        bytes[bytes.AsSpan().IndexOf((byte[])[0x01, 0x23, 0xAB, 0xCD])]++;
        Refusal(_bench.Write("reads", bytes)).Should().Be("read 2: signal row 1 belongs to another read");
    }

    [Fact]
    public void A_POD5_run_may_be_listed_twice_only_with_one_sampling_rate()
    {
        // Each read is written as a run of its own name.
        TestRead empty = Examples[2];
        ReadAll(_bench.Write("reads", ExampleFiles.Make("pod5 current vbz", [Examples[0], empty, empty]))).Should().HaveCount(3);
        Refusal(_bench.Write("reads", ExampleFiles.Make("pod5 current vbz", [Examples[0], empty, empty with { SamplingRate = 5000 }])))
            .Should().Be("the POD5 table of runs gives one acquisition_id two sampling rates");
    }

    [Theory]
    [InlineData("pdz", "read 1: the POD5 signal is compressed with PDZ*")]
    [InlineData("new", "read 1: the POD5 signal is neither VBZ nor plain*")]
    public void Other_POD5_compression_is_not_taken_for_VBZ(string name, string message)
    {
        byte[] bytes = ExampleFiles.Make("pod5 current vbz");
        Encoding.ASCII.GetBytes($"minknow.{name}").CopyTo(bytes, bytes.AsSpan().IndexOf("minknow.vbz"u8));
        Refusal(_bench.Write("reads", bytes)).Should().Match(message);
    }

    [Fact]
    public void FAST5_signal_that_was_never_stored_is_not_taken_for_zeros() =>
        Refusal(_bench.Write("reads", Fast5Writing.Single(Examples[0], "unwritten"))).Should().Be("read 1: part of the signal is missing");

    [Theory]
    [InlineData("UniqueGlobalKey", "the FAST5 file holds no raw signal")]
    [InlineData("matrix", "*not FAST5*")]
    [InlineData("read_1", "read 1: the group Raw is missing")]
    public void Other_HDF5_is_refused(string group, string message) =>
        Refusal(_bench.Write("reads", Fast5Writing.Save(new H5File { [group] = new H5Group() }))).Should().Match(message);
}
