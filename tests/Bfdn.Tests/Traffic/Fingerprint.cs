using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies.Frontier;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Tests.Traffic;

/// <summary>
/// A hash of every field that can be reached from a planner, so that a search can tell when two histories have led to the
/// same state. Left out are message buffers and what is marked <see cref="NotStateAttribute"/>. A few parts keep more of their
/// history than can matter, and are hashed by the answers that they give. <see cref="Interleavings.Audits"/> checks all this.
/// </summary>
internal sealed class Fingerprint : IDisposable
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> Fields = [];
    private static readonly ConcurrentDictionary<Type, bool> Flat = [];
    private static readonly Type[] IgnoredTypes =
        [typeof(Delegate), typeof(IDownlink), typeof(Request), typeof(Reply), typeof(MissionOptions)];

    private readonly Dictionary<object, int> _seen = new(ReferenceEqualityComparer.Instance);
    private readonly BinaryWriter _bytes = new(new MemoryStream());

    private IReadOnlyList<Session> _sessions = [];

    public UInt128 Of(MissionPlanner planner, object others)
    {
        _sessions = planner.Sessions;
        var stream = (MemoryStream)_bytes.BaseStream;
        stream.SetLength(0);
        _seen.Clear();
        Add(planner);
        Add(others);
        return BitConverter.ToUInt128(SHA256.HashData(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
    }

    public void Dispose() => _bytes.Dispose();

    private static FieldInfo[] FieldsOf(Type type) => Fields.GetOrAdd(type, _ =>
    [
        .. type.GetFields(Own).Where(field =>
            !field.IsDefined(typeof(NotStateAttribute)) && !field.FieldType.IsDefined(typeof(NotStateAttribute))
            && !IgnoredTypes.Any(ignored => ignored.IsAssignableFrom(field.FieldType))),
        .. type.BaseType is null ? [] : FieldsOf(type.BaseType),
    ]);

    private static bool IsFlat(Type type) =>
        Flat.GetOrAdd(type, _ => type.IsPrimitive || (type.IsValueType && type.GetFields(Own).All(field => IsFlat(field.FieldType))));

    private void Add(object? value)
    {
        switch (value)
        {
            case null:
                _bytes.Write(-1);
                break;
            case int or bool or Enum or long or byte or ushort or uint:
                _bytes.Write(((IConvertible)value).ToInt64(null));
                break;
            case IConvertible other:
                _bytes.Write(other.ToString(System.Globalization.CultureInfo.InvariantCulture));
                break;
            case not ValueType when !_seen.TryAdd(value, _seen.Count):
                _bytes.Write(-2 - _seen[value]);
                break;
            case Array array when IsFlat(array.GetType().GetElementType()!):
                var size = array.Length * RuntimeHelpers.SizeOf(array.GetType().GetElementType()!.TypeHandle);
                var used = MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(array), size).TrimEnd((byte)0);
                _bytes.Write(used.Length);
                _bytes.Write(used);
                break;
            case TaskAllocator { Graph.Frontiers: 0 } finished:
                // The way home is read off the roads alone.
                Add(finished.Graph);
                break;
            case RootSurroundings surroundings:
                // The last stands for a robot that has yet to join. One that is at work is lifted before it reads the root again.
                Add(_sessions.Where(session => session.Exchange <= Exchange.Welcomed).Select(session => session.Robot)
                    .Append(new Planner.Agents.Robot(-1, new Map()))
                    .Select(robot => Enumerable.Range(0, 4).Sum(side => surroundings.HadOther(side, robot) ? 1 << side : 0)).ToArray());
                break;
            case CellReading reading when !_sessions.Any(session => session.Reading == reading && session.Exchange == Exchange.Looking):
                // Any other visit begins a new one.
                break;
            case InferredMemory memory:
                // In a single lane only a route's part of the stack is ever read.
                var ahead = Enumerable.Range(0, memory.Granted).Skip(memory.Depth).Select(memory.PortAt).ToArray();
                Add((memory.Cursors, memory.Granted, ahead));
                break;
            case HashSet<Planner.Agents.Robot> robots:
                Add(robots.Select(robot => robot.Index + 1).Order().ToArray());
                break;
            case IDictionary sides when sides.Keys is IEnumerable<CellSide> keys && sides.Values is not IEnumerable<int>:
                Add(keys.OrderBy(side => (side.X, side.Y, side.Side)).Select(side => (side, sides[side])).ToList());
                break;
            case IEnumerable items:
                foreach (var item in items)
                {
                    _bytes.Write(true);
                    Add(item);
                }

                _bytes.Write(false);
                break;
            default:
                Array.ForEach(FieldsOf(value.GetType()), field => Add(field.GetValue(value)));
                break;
        }
    }
}
