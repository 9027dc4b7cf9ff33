using BenchmarkDotNet.Running;
using Blend.Benchmarks;

if (args is ["seeds"])
{
    SeedStudy.Run(Console.Out);
}
else if (args is ["genome", string count, string path] && int.TryParse(count, out int contigs))
{
    using var output = new StreamWriter(path, append: false, new System.Text.UTF8Encoding(false), bufferSize: 1 << 20);
    LargeGenome.Write(contigs, output);
}
else
{
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
}
