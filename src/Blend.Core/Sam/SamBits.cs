namespace Blend.Sam;

/// <summary>The bits of FLAG that Blend reads or writes.</summary>
[Flags]
internal enum SamBits
{
    None = 0,
    Paired = 0x1,
    Proper = 0x2,
    Unmapped = 0x4,
    MateUnmapped = 0x8,
    Reverse = 0x10,
    MateReverse = 0x20,
    First = 0x40,
    Second = 0x80,
    Secondary = 0x100,
    Supplementary = 0x800,
}
