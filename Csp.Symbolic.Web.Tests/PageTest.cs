namespace Csp.Symbolic.Web.Tests;

/// <summary>Tests that share one visit, since the runtime takes seconds to start.</summary>
public abstract class PageTest
{
    private protected const string Linear = "y' = -eps*z\nz' = y - z\n";

    private protected Visit User { get; private set; }

    [SetUp]
    public async Task Open() => User ??= await Visit.Open();

    [TearDown]
    public void RequireNoFault()
    {
        var faults = User?.Faults.ToList() ?? [];
        User?.Faults.Clear();
        if (faults.Count > 0)
        {
            Assert.Fail(string.Join('\n', faults));
        }
    }

    [OneTimeTearDown]
    public async Task Leave()
    {
        if (User is not null)
        {
            await User.DisposeAsync();
            User = null;
        }
    }

    private protected static string Example(string name) => File.ReadAllText(Repository.ModelPath(name));

    private protected static string DocsFile(string name) =>
        Repository.PathOf("Csp.Symbolic.Tests", "Docs", "Files", name);

    /// <summary>What the command writes, on this machine's own runtime.</summary>
    private protected static string Csp(string model, string command, string options, string view)
    {
        using var folder = new ScratchFolder();
        folder.Write("model", model);
        string[] output = view == "plot" ? ["--plot", "plot.svg"] : ["--format", view];
        var words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var program = Path.Combine(AppContext.BaseDirectory, "csp.dll");
        var run = ExternalTool.Run("dotnet", [program, command, "model", .. words, .. output], folder.Path);
        Assert.That(run.ExitCode, Is.Zero, run.Error);
        return view == "plot" ? File.ReadAllText(Path.Combine(folder.Path, "plot.svg")) : run.Output;
    }
}
