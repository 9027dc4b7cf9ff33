using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Blend.Benchmarks")]
