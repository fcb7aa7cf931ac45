using System.Text.Json.Nodes;
using Bfdn.Hosting.Flashing;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Flashing;

[TestClass]
public sealed class ToolchainTests : IDisposable
{
    private readonly Scratch _clone = new();
    private readonly List<string> _calls = [];

    public void Dispose() => _clone.Dispose();

    [TestMethod]
    public async Task The_image_is_built_when_it_is_missing_or_older_than_its_source()
    {
        string[] folders = ["firmware/Bfdn.Robot.Esp32/bin/Release", "firmware/Bfdn.Robot", "shared/Bfdn.Protocol"];
        Array.ForEach(folders, folder => Directory.CreateDirectory(_clone.PathOf(folder)));
        var source = _clone.Write("shared/Bfdn.Protocol/Wire.cs", "");
        var tools = Tools(Toolchain.FindClone(_clone.PathOf("shared/Bfdn.Protocol")), _ => (0, ""));
        File.WriteAllText(await tools.GetImageAsync(), "");
        await tools.GetImageAsync();
        Assert.AreEqual("dotnet build firmware/image", _calls.Single());

        File.SetLastWriteTimeUtc(source, DateTime.UtcNow.AddMinutes(1));
        var failing = Tools(_clone.Folder, _ => (1, "Restoring\nWire.cs: error CS1002"));
        Assert.EndsWith("Wire.cs: error CS1002", (await Assert.ThrowsExactlyAsync<InputException>(failing.GetImageAsync)).Message);
    }

    [TestMethod]
    public async Task A_clone_uses_the_pinned_nanoff()
    {
        await (await Tools(_clone.Folder, _ => (0, "")).GetNanoffAsync())(["--update"]);
        CollectionAssert.AreEqual(new[] { "dotnet tool restore", "dotnet tool run nanoff -- --update" }, _calls);
        var pinned = JsonNode.Parse(File.ReadAllText(Repository.PathOf("firmware/dotnet-tools.json")))!["tools"]!["nanoff"]!;
        Assert.AreEqual((Toolchain.NanoffVersion, true), ((string)pinned["version"]!, (bool)pinned["rollForward"]!));
    }

    [TestMethod]
    [DataRow(0, "nanoff 2.5.131+4f3c", null)]
    [DataRow(0, "nanoff 3.0.0-preview.1", "later than version 2")]
    [DataRow(Launcher.NotFound, "", "no nanoff on the PATH")]
    public async Task Outside_a_clone_only_version_2_on_the_PATH_will_do(int exit, string version, string? refusal)
    {
        var tools = Tools(null, _ => (exit, version));
        if (refusal is not null)
        {
            Assert.Contains(refusal, (await Assert.ThrowsExactlyAsync<InputException>(tools.GetNanoffAsync)).Message);
            return;
        }

        await (await tools.GetNanoffAsync())(["--update"]);
        Assert.AreEqual("nanoff --update", _calls[^1]);
    }

    private Toolchain Tools(string? clone, Func<string, (int, string)> answer) => new(
        clone,
        (_, command) =>
        {
            _calls.Add(string.Join(' ', command));
            return Task.FromResult(answer(_calls[^1]));
        },
        TextWriter.Null);
}
