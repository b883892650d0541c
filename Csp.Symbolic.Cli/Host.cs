using System.Text;

namespace Csp.Symbolic.Cli;

/// <summary>What a command sees of its process. Tests supply their own.</summary>
internal sealed class Host(Func<Stream> input, Stream output, Func<TextWriter> error)
{
    // `timeout` and some shells deliver one signal twice, to the process and to its group.
    private const int EchoMilliseconds = 300;
    private const int FewestColumns = 40;
    private const int WriterBufferSize = 1 << 15;

    private TextWriter? errorWriter;
    private long lastInterrupt = long.MinValue / 2;
    private int pendingInterrupt;

    public Stream Input => input();

    public Stream Output => output;

    public TextWriter Error => errorWriter ??= error();

    /// <summary>A path that leads to the file behind standard input, if the system has one.</summary>
    public string? InputPath { get; init; }

    /// <summary>How many interrupts <see cref="TakeInterrupt"/> has given.</summary>
    public int InterruptsTaken { get; private set; }

    public bool OutputIsTerminal { get; init; }

    public bool ErrorIsTerminal { get; init; }

    public Func<int> Columns { get; init; } = () => 0;

    /// <summary>The terminal's width, or null if that is unknown or too small to lay text out in.</summary>
    public int? UsableColumns
    {
        get
        {
            var columns = Columns();
            return columns >= FewestColumns ? columns : null;
        }
    }

    public Func<string, string?> Variable { get; init; } = _ => null;

    /// <summary>How long a run must last before a terminal is shown its steps.</summary>
    public TimeSpan LiveTextDelay { get; init; } = TimeSpan.FromSeconds(0.5);

    /// <summary>Makes allocations fail past this many bytes, and says whether it could.</summary>
    public Func<long, bool> CapHeap { get; init; } = _ => false;

    /// <summary>Whether the terminal can be expected to show Greek letters and superscripts.</summary>
    public bool HasUnicode
    {
        get
        {
            var locale = Array.Find([Variable("LC_ALL"), Variable("LC_CTYPE"), Variable("LANG")], value =>
                !string.IsNullOrEmpty(value)
            );
            return Variable("TERM") != "dumb"
                && (locale is null || locale.Replace("-", "").Contains("utf8", StringComparison.OrdinalIgnoreCase));
        }
    }

    public static Host OfThisProcess() =>
        new(Console.OpenStandardInput, Console.OpenStandardOutput(), () => WriterOn(Console.OpenStandardError()))
        {
            InputPath = OperatingSystem.IsWindows() ? null : "/dev/stdin",
            OutputIsTerminal = !Console.IsOutputRedirected,
            ErrorIsTerminal = !Console.IsErrorRedirected,
            Columns = () => Console.WindowWidth,
            Variable = Environment.GetEnvironmentVariable,
            CapHeap = CapOwnHeap,
        };

    /// <summary>Buffered UTF-8 with no byte order mark and with \n, on every platform.</summary>
    public static StreamWriter WriterOn(Stream stream) =>
        new(stream, new UTF8Encoding(false), WriterBufferSize, leaveOpen: true) { NewLine = "\n" };

    /// <summary>Writes to standard error. If that is closed or full, there is nowhere left to say so.</summary>
    public void Tell(Message message)
    {
        var line = Variable(Message.FormatVariable) == "json" ? message.ToJson() : message.ToProse();
        try
        {
            Error.Write(line + "\n");
            Error.Flush();
        }
        catch (Exception fault) when (CommandException.IsFileFault(fault)) { }
    }

    public void Interrupt()
    {
        var now = Environment.TickCount64;
        if (now - Interlocked.Exchange(ref lastInterrupt, now) > EchoMilliseconds)
        {
            Volatile.Write(ref pendingInterrupt, 1);
        }
    }

    /// <summary>True once for each Ctrl-C.</summary>
    public bool TakeInterrupt()
    {
        var taken = Interlocked.Exchange(ref pendingInterrupt, 0);
        InterruptsTaken += taken;
        return taken == 1;
    }

    private static bool CapOwnHeap(long bytes)
    {
        try
        {
            AppContext.SetData(
                "GCHeapHardLimit",
                (ulong)Math.Min(bytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            );
            GC.RefreshMemoryLimit();
            return true;
        }
        catch (InvalidOperationException)
        {
            // The heap is larger than that already.
            return false;
        }
    }
}
