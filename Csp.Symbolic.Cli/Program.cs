using System.Globalization;
using Csp.Symbolic;

string? Text(string name) => Array.IndexOf(args, name) is >= 0 and var at ? args[at + 1] : null;
int? Number(string name) => Text(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

try
{
    var model = Model.Load(args[1], new() { Set = Text("--set") });
    var order = Number("--order") ?? 2;
    Result result = args[0] switch
    {
        "manifold" => SlowManifold.Of(model, order),
        "fibers" => FastFibers.Of(model, order, Number("--degree")),
        "iterate" => CspIterates.Of(model, Number("--iterations") ?? 2, Number("--order"), args.Contains("--general")),
        "layer" => InitialLayer.Of(model, order),
        "project" => CorrectedStart.Of(model, order),
        _ => Verification.Of(model, Number("--iterations") ?? 2),
    };
    using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
    result.Write(output, new() { Format = OutputFormat.Json });
    return result is Verification { Holds: false } ? 1 : 0;
}
catch (ModelException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
