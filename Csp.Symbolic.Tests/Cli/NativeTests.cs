using System.Runtime.InteropServices;
using Csp.Symbolic.Cli;

namespace Csp.Symbolic.Tests.Cli;

/// <summary>
/// Holds the native command, which the variable CSP_NATIVE names, against the build that is under test.
/// </summary>
public class NativeTests
{
    private static readonly string[] Jobs =
    [
        "manifold models/mmh.csp --eps 0.1",
        "manifold models/morris-lecar.csp --order 1 --form compact",
        "manifold models/inhibition.csp --order 5 --form expanded",
        "fibers models/van-der-pol.csp --order 1",
        "iterate models/planar.csp --iterations 1",
        "verify models/lindemann.csp",
        "compare models/mmh.csp --iterations 1",
        "layer models/mmh.csp --order 1",
        "canard models/van-der-pol.csp --parameter a --order 4",
        "project models/mmh.csp --order 1",
        "project models/mmh.csp --point s=1,c=0 --eps 0.01",
        "check models/davis-skodje.csp --order 1",
        "report models/davis-skodje.csp --order 1 --iterations 1",
        "small Csp.Symbolic.Benchmarks/models/enzyme.csp",
        "scales models/mmh.csp --eps 0.01",
    ];

    private static readonly string[] OtherLines =
    [
        "--help",
        "--version",
        "fibers --help",
        "examples",
        "examples mmh",
        "manifold models/mmh.csp --order x",
        "manifold models/mmh.csp --ordre 2",
        "manifold models/mmh.csp --unicode --collect s --abbreviate",
        "manifold models/mmh.csp --order 40 --format json",
        "manifold models/mmh.csp --order 40 --format json --threads 1",
        "iterate models/inhibition.csp --iterations 2 --format json",
        "verify acceptance/large/squid-axon.csp --iterations 1",
        "import Csp.Symbolic.Tests/Docs/Files/neuron.ode",
        "import Csp.Symbolic.Tests/Docs/Files/enzyme.xml",
    ];

    private static string Native
    {
        get
        {
            var path = Environment.GetEnvironmentVariable("CSP_NATIVE");
            if (path is null)
            {
                Assert.Ignore("CSP_NATIVE does not name a native build of csp, and this test runs one.");
            }

            return path;
        }
    }

    [Test]
    public void EveryCommandIsCompared() =>
        Assert.That(
            CommandTree.Build(Host.OfThisProcess()).Subcommands.Select(command => command.Name),
            Is.SubsetOf(Jobs.Concat(OtherLines).Select(line => line.Split(' ')[0]).Distinct())
        );

    [Test]
    public void EveryFormatGivesTheSameBytes([ValueSource(nameof(Jobs))] string line)
    {
        var runs = FormatOptions.Formats.Select(format => AssertSame(line, "--format", format.Word)).ToList();
        Assert.That(runs.Count(run => run.ExitCode == 0), Is.GreaterThanOrEqualTo(3));
    }

    [Test]
    public void OtherLinesGiveTheSameBytes([ValueSource(nameof(OtherLines))] string line) => AssertSame(line);

    [Test]
    public void AReducedModelIsImportedAlike([Values("xpp", "sbml")] string format)
    {
        using var folder = new ScratchFolder();
        var file = format == "xpp" ? "reduced.ode" : "reduced.xml";
        folder.Write(file, AssertSame("manifold models/mmh.csp --eps 0.1 --format " + format).Output);
        Assert.That(AssertSame("import", Path.Combine(folder.Path, file)).Output, Does.Contain("s' ="));
    }

    [Test]
    public void PlotsHaveTheSameBytes(
        [Values(
            "manifold models/mmh.csp --eps 0.1",
            "check models/davis-skodje.csp --order 1",
            "compare models/mmh.csp --iterations 1",
            "scales models/mmh.csp --eps 0.01"
        )]
            string line
    )
    {
        using var folder = new ScratchFolder();
        string[] endings = [".svg", ".csv", ".tex"];
        string[] PlotsNamed(string name) =>
            [.. endings.SelectMany(ending => new[] { "--plot", Path.Combine(folder.Path, name + ending) })];
        string[] Drawn(string name) =>
            [.. endings.Select(ending => File.ReadAllText(Path.Combine(folder.Path, name + ending)))];

        ExternalTool.Run(Native, [.. Words(line), .. PlotsNamed("native")], folder.Path);
        Shell.Csp("", [.. Words(line), .. PlotsNamed("tested")]);
        Assert.That(Drawn("native"), Is.EqualTo(Drawn("tested")));
    }

    [Test]
    public void ProgressIsShownOnATerminal()
    {
        // The order is out of reach, so the run lasts until its limit on any machine.
        using var folder = new ScratchFolder();
        var line = $"TERM=xterm '{Native}' manifold '{Repository.ModelPath("mmh")}' -n 900 --timeout 3s -o out.json";
        var run = ExternalTool.Run("script", ["--quiet", "--return", "--command", line, "/dev/null"], folder.Path);
        Assert.That(run.ExitCode, Is.EqualTo(ExitCode.LimitReached));
        Assert.That(run.Output, Does.Match(@"(?s)order \d+ of 900.*\u001b\[\?25h.*The result is incomplete"));
    }

    [Test]
    public void TheMemoryLimitIsKept()
    {
        using var folder = new ScratchFolder();
        var words = Words("manifold models/inhibition.csp --order 40 --max-memory 200M --output out.json");
        var run = ExternalTool.Run(Native, words, folder.Path);
        Assert.That(run.Error, Does.Contain("the memory limit of 200 MB"));
        Assert.That(File.ReadAllText(Path.Combine(folder.Path, "out.json")), Does.EndWith("}\n"));
    }

    [TestCase("Nehalem", 69, "needs a processor with AVX2")]
    [TestCase("Haswell", 0, "kappa*lambda*s/(s + kappa)^4")]
    public void AnOlderProcessorRunsItOrIsToldWhatItLacks(string processor, int code, string expected)
    {
        if (RuntimeInformation.OSArchitecture != Architecture.X64)
        {
            Assert.Ignore("This test emulates other x86-64 processors.");
        }

        var run = ExternalTool.Run(
            "qemu-x86_64",
            ["-cpu", processor, Native, .. Words("manifold models/mmh.csp")],
            Repository.Root
        );
        Assert.That(run.ExitCode, Is.EqualTo(code));
        Assert.That(run.Output + run.Error, Does.Contain(expected));
    }

    private static string[] Words(string line) =>
        [.. line.Split(' ').Select(word => word.Contains('/') ? Repository.PathOf(word) : word)];

    private static ToolRun AssertSame(string line, params string[] more)
    {
        string[] words = [.. Words(line), .. more];
        var native = ExternalTool.Run(Native, words, Repository.Root);
        var tested = Shell.Csp("", words);
        Assert.That(native.Error, Is.EqualTo(tested.Error), string.Join(' ', more));
        Assert.That(native.Output, Is.EqualTo(tested.Output), string.Join(' ', more));
        Assert.That(native.ExitCode, Is.EqualTo(tested.ExitCode).And.Not.EqualTo(ExitCode.InternalError));
        return native;
    }
}
