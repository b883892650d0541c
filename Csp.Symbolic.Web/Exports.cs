using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using System.Text.Json;
using System.Text.Json.Serialization;
using Csp.Symbolic.Input;

[assembly: SupportedOSPlatform("browser")]

namespace Csp.Symbolic.Web;

/// <summary>What worker.js calls. All that crosses is JSON, whose types are also given in types.d.ts.</summary>
internal static partial class Exports
{
    private static readonly Session Session = new();

    [JSExport]
    public static string Describe() => JsonSerializer.Serialize(Catalog.OfCommand(), Wire.Default.Catalog);

    [JSExport]
    public static string Answer(string request, [JSMarshalAs<JSType.Function<JSType.String>>] Action<string> progress)
    {
        var reply = Session.Answer(JsonSerializer.Deserialize(request, Wire.Default.Request)!, progress);
        return JsonSerializer.Serialize(reply, Wire.Default.Reply);
    }

    /// <summary>The text of a file, in whichever encoding the command would read it.</summary>
    [JSExport]
    public static string Decode(byte[] bytes) => TextDecoder.Decode(bytes, "the file");

    // The runtime needs an entry point, though it is never run.
    private static void Main() { }
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Catalog))]
[JsonSerializable(typeof(Request))]
[JsonSerializable(typeof(Reply))]
internal sealed partial class Wire : JsonSerializerContext;
