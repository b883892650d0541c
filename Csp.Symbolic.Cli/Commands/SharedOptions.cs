using System.CommandLine;
using Csp.Symbolic.Output;

namespace Csp.Symbolic.Cli;

/// <summary>The options that several commands take, and what they mean to the library.</summary>
internal sealed class SharedOptions
{
    public const string ModelName = "MODEL";

    private const double Megabyte = 1 << 20;

    private readonly Argument<string> model = new(ModelName)
    {
        Description = "A .csp, XPPAUT or SBML file, or - for standard input",
    };
    private readonly Setting set = new("--set", "NAME=VALUE,...", "Replace parameters exactly, before expanding")
    {
        IsList = true,
    };
    private readonly Setting fast = new("--fast", "NAMES", "Make these variables fast: x' = f becomes eps*x' = f")
    {
        IsList = true,
    };
    private readonly Setting scale = new("--scale", "NAMES", "Replace each of these parameters by eps times itself")
    {
        IsList = true,
    };
    private readonly Setting small = new(
        "--small",
        "NAME",
        "The parameter that is the small one, or 1/R if R is large"
    );
    private readonly Setting atTime = new(
        "--at-time",
        "T",
        "Freeze explicit time at T, leave out events and noise, and take each switch as it starts"
    );
    private readonly Flag numbers = new(
        "--numbers",
        "Put in the model's own values for all parameters but the small one"
    );
    private readonly Setting keep = new("--keep", "NAMES", "As --numbers, but these parameters stay symbols")
    {
        IsList = true,
    };
    private readonly Setting functions = new(
        "--functions",
        "HOW",
        "In the expanded form: keep (long parts with exp, tanh, ... stay whole and are named) or expand "
            + "[default: keep if there are many]"
    );
    private readonly Setting threads = new(
        "--threads",
        "N",
        "The most threads to use [default: one for each processor]"
    );
    private readonly Setting timeout = new(
        "--timeout",
        "TIME",
        "Stop after this long (30, 90s, 5m, 2h) and write the finished orders"
    );
    private readonly Setting maxMemory = new(
        "--max-memory",
        "SIZE",
        "Stop at this much memory (500M, 4G) and write the finished orders [default: most of what is free]"
    );
    private readonly Setting variant = new(
        "--variant",
        "NAME",
        "full, one-step (the refinement's first step alone) or frozen (no time derivative of the basis) [default: full]"
    );
    private readonly Setting basis = new(
        "--basis",
        "MATRIX",
        "A constant initial basis, fast columns and slow rows first, such as \"0, 1; 1, -kappa\""
    );
    private readonly Flag lagged = new(
        "--lagged",
        "Evaluate the fibers (A1 and B2) on the previous iterate's manifold"
    );

    public Setting Order { get; } = new("--order", "N", "Expand through eps^N [default: 2]", "-n");

    public Setting Iterations { get; } = new("--iterations", "Q", "The last CSP iterate [default: 2]", "-q");

    public Setting Form { get; } =
        new(
            "--form",
            "FORM",
            "expanded (each formula self-contained) or compact (with named definitions, for any size of model) "
                + "[default: the shorter in text, latex and markdown, "
                + "the more accurate in numerical code, otherwise expanded]"
        );

    public Setting Output { get; } = new("--output", "FILE", "Write to this file, whole or not at all", "-o");

    public FormatOptions Format { get; } = new();

    public NumberOptions Numbers { get; } = new();

    public Argument ModelArgument => model;

    public Option[] ForModel => [set, fast, scale, small, atTime, numbers, keep];

    public Option[] ForRunning => [functions, threads, timeout, maxMemory];

    public Option[] ForCsp => [variant, basis, lagged];

    public ModelSource Source(ParseResult parsed, Host host, FormulaForm form = FormulaForm.Expanded) =>
        new(
            parsed.GetResult(model)!.Tokens[0].Value,
            new()
            {
                Set = set.Text(parsed),
                Fast = fast.Names(parsed),
                Scale = scale.Names(parsed),
                Small = small.Text(parsed),
                AtTime = atTime.Text(parsed),
                Numbers = numbers.IsSet(parsed),
                Keep = keep.Names(parsed),
                KeepFunctions = functions.Choice(parsed, ("keep", true), ("expand", false)),
                Form = form,
            },
            host
        );

    /// <summary>The form that was asked for, or else the one that suits a format.</summary>
    public FormulaForm FormFor(ParseResult parsed, OutputOptions options, bool hasFormulas)
    {
        var isForReaders = FormatOptions.IsForReaders(options.Format);

        // --functions is a choice within the expanded form.
        var isFree = (isForReaders || !hasFormulas) && functions.Text(parsed) is null;
        isFree |= CodeWriter.IsNumerical(options.Format) || ModelFile.IsModel(options.Format);
        var asked = Form.Choice(parsed, ("expanded", FormulaForm.Expanded), ("compact", FormulaForm.Compact));
        return asked ?? (isFree ? FormulaForm.Shorter : FormulaForm.Expanded);
    }

    public CspOptions Csp(ParseResult parsed)
    {
        var chosen = variant.Choice(
            parsed,
            ("full", CspVariant.Full),
            ("one-step", CspVariant.OneStep),
            ("frozen", CspVariant.Frozen)
        );
        return new()
        {
            Variant = chosen ?? CspVariant.Full,
            Basis = basis.Text(parsed),
            Lagged = lagged.IsSet(parsed),
        };
    }

    public int? Threads(ParseResult parsed) => threads.Whole(parsed);

    public Budget Budget(ParseResult parsed) =>
        new(
            timeout.Quantity(parsed, Seconds, "a time such as 30, 90s, 5m or 2h"),
            maxMemory.Quantity(parsed, Bytes, "a size such as 500M or 4G")
        );

    private static double? Seconds(string unit) =>
        unit switch
        {
            "ms" => 1e-3,
            "" or "s" => 1,
            "m" or "min" => 60,
            "h" => 3600,
            _ => null,
        };

    private static double? Bytes(string unit) =>
        unit switch
        {
            "k" or "kb" or "kib" => 1024,
            "" or "m" or "mb" or "mib" => Megabyte,
            "g" or "gb" or "gib" => Megabyte * 1024,
            "t" or "tb" or "tib" => Megabyte * Megabyte,
            _ => null,
        };
}
