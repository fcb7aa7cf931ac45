using System.Text;
using System.Text.RegularExpressions;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

[TestClass]
public class FuzzTests
{
    private static readonly byte[] Syntax = "o+-|_% SG\n\r\t#,;:\"'(){}[]<>/*=&019@.\0é\u00A0“"u8.ToArray();

    /// <summary>Set BFDN_FUZZ_ROUNDS for a longer search.</summary>
    internal static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("BFDN_FUZZ_ROUNDS"), out var rounds) ? rounds : 1000;

    public static IEnumerable<string> FormatsWithAnEnd => Formats.Except(["edges"]);

    private static IEnumerable<string> Formats => [.. TextFormats, "binary"];

    private static IEnumerable<string> Seeds =>
    [
        .. Formats.Select(format => Written(format)),
        "id,source,target\n1,\"a b\",c\n2,c,(0, 1)\n",
        "#######\n#S  # #\n### # #\n#     #\n#######",
        " _ _ _\n|  _  |\n|S|_ _|\n|_ _ _|",
        "+----+----+\n|    |    |\n|    |    |\n+    +    +\n S        |\n|         |\n+----+----+",
        "%%%%%%%%\n%. %  P%\n%%   % %\n%%%%%%%%",
        "# # # # #\n# S #   #\n#       #\n# # # # #",
        "1 2 1 170\n2 1 1 170\n2 2 0 180\n",
        "[x](a:1,'b c')d;",
    ];

    [TestMethod]
    public void A_mangled_file_is_refused_in_one_line_or_gives_a_sound_world()
    {
        var random = new SeededRandom(1);
        foreach (var seed in Seeds)
        {
            for (var round = 0; round < Rounds; round++)
            {
                var bytes = Mangle(seed, random);
                World? world = null;
                try
                {
                    world = Load([.. bytes]).World;
                    Assert.AreEqual(Shape(world), Shape(Written(world.Grid is null ? "edges" : "text", world)));
                }
                catch (InputException problem) when (world is null)
                {
                    Assert.IsFalse(problem.Message.Length > 400 || problem.Message.Any(char.IsControl), problem.Message);
                }
                catch (Exception problem)
                {
                    Assert.Fail($"{Convert.ToBase64String(bytes)}\n{problem}");
                }
            }
        }
    }

    /// <summary>An edge list is left out: cut at the end of a line, it is a smaller edge list.</summary>
    [TestMethod]
    [DynamicData(nameof(FormatsWithAnEnd))]
    public void A_file_cut_anywhere_is_never_silently_another_maze(string format)
    {
        var whole = Written(format);
        for (var length = 0; length < whole.Length; length++)
        {
            // The first two or three words alone cannot be told from an edge.
            // A cut along a wall with one gap looks like an exit, and then a note says that it may be a cut.
            if (TryLoad(whole[..length]) is { } loaded && !(length < 10 && loaded.World.EdgeCount == 1)
                && !loaded.Notes.Any(note => note.Contains("cut off", StringComparison.Ordinal)))
            {
                Assert.AreEqual(Shape(WorldFor(format)), Shape(loaded.World), whole[..length]);
            }
        }
    }

    /// <summary>Losing or doubling any one line or character must not give another maze without a word.</summary>
    [TestMethod]
    [DataRow("text")]
    [DataRow("num")]
    [DataRow("movingai")]
    public void One_slip_of_the_hand_is_never_silent(string format)
    {
        var whole = Written(format);
        foreach (var pieces in new[] { whole.Select(letter => $"{letter}").ToArray(), Regex.Split(whole, "(?<=\n)") })
        {
            foreach (var (at, copies) in Enumerable.Range(0, pieces.Length).SelectMany(at => new[] { (at, 0), (at, 2) }))
            {
                var slipped = string.Concat([.. pieces[..at], .. Enumerable.Repeat(pieces[at], copies), .. pieces[(at + 1)..]]);
                if (TryLoad(slipped) is { Notes: [] } loaded)
                {
                    Assert.AreEqual(Shape(WorldFor(format)), Shape(loaded.World), slipped);
                }
            }
        }
    }

    private static LoadedWorld? TryLoad(string text)
    {
        try
        {
            return Load(text);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static byte[] Mangle(string seed, SeededRandom random)
    {
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(seed)];
        for (var edits = 1 + random.Next(4); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var length = random.Next(Math.Min(60, bytes.Count - at)) + 1;
            var letter = random.Next(8) == 0 ? (byte)random.Next(256) : Syntax[random.Next(Syntax.Length)];
            switch (random.Next(6))
            {
                case 0:
                    bytes.RemoveRange(at, length);
                    break;
                case 1:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case 2:
                    bytes.Insert(at, letter);
                    break;
                case 3:
                    bytes = bytes.GetRange(random.Next(2) * at, random.Next(2) == 0 ? length : bytes.Count - at);
                    break;
                default:
                    bytes[at] = letter;
                    break;
            }
        }

        return [.. bytes];
    }
}
