using System.Diagnostics;

namespace Csp.Symbolic.Tests.Support;

/// <summary>How a run of an external tool ended.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error);

/// <summary>Runs the real programs that read our output, such as pdflatex.</summary>
internal static class ExternalTool
{
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(5);

    /// <summary>Skips the test, saying why, unless the program is a file or on the PATH.</summary>
    public static void Require(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (
            !folders.Any(folder =>
                File.Exists(Path.Combine(folder, name)) || File.Exists(Path.Combine(folder, name + ".exe"))
            )
        )
        {
            Assert.Ignore($"{name} is not on the PATH, and this test runs it.");
        }
    }

    /// <summary>Runs a program in a folder, with empty standard input.</summary>
    public static ToolRun Run(string name, IEnumerable<string> arguments, string folder)
    {
        Require(name);
        using var process = Process.Start(
            new ProcessStartInfo(name, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        process.StandardInput.Close();
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(LongestRun))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{name} did not finish in {LongestRun.TotalMinutes} minutes.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }
}

/// <summary>A new folder for a tool's files, which is deleted afterwards.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("csp-").FullName;

    public void Write(string name, string text) => File.WriteAllText(System.IO.Path.Combine(Path, name), text);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
