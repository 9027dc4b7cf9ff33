using BenchmarkDotNet.Running;
using Blend.Benchmarks;

if (args is ["seeds"])
    SeedStudy.Run(Console.Out);
else
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
