using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Bodies;

/// <summary>A blank tag at every node. Robots work on its very bytes, so a read and its write are one step.</summary>
public sealed class TagField(World world)
{
    private readonly byte[]?[] _tags = new byte[world.NodeCount][];

    public byte[] At(int node) => _tags[node] ??= new byte[TagRecord.Size(world.Sides(node))];
}
