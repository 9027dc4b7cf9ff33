using System.Text;
using Blend.Platform;

namespace Blend.Cli;

/// <summary>
/// Writes text straight to a descriptor. .NET's console writers would first switch a terminal's keypad mode, and leave it so.
/// A failed write is ignored, since the log and the help have nowhere to report it.
/// </summary>
internal sealed class DescriptorWriter(int descriptor) : TextWriter
{
    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(string? value) => _ = Posix.WriteAll(descriptor, SystemText.Encode(value));

    // One write a line, so that the lines of processes that share a log stay whole.
    public override void WriteLine(string? value) => Write(value + "\n");
}
