extends SceneTree
## Times 1,000 nodes of one kind. `.ci/godot bench` runs this script, to compare our nodes with
## exported sheets of the same items.

const NODES := 1000
const WARM_FRAMES := 90
const FRAMES := 240

var kind := OS.get_cmdline_user_args()[0]
var item := OS.get_cmdline_user_args()[1]
var animation := int(OS.get_cmdline_user_args()[2])


func _initialize() -> void:
	var game := RetrocelGame.new()
	game.open("retrocel://demo")
	root.size = Vector2i(64, 64)
	seed(1)
	for number in NODES:
		var node: Node2D = _theirs() if kind == "theirs" else _ours(game)
		node.use_parent_material = kind == "colour"
		node.position = Vector2(randi() % 60, randi() % 60 + 4)
		# Tiny sprites leave a software driver almost no pixels to draw.
		node.scale /= 32.0
		root.add_child(node)
	for frame in WARM_FRAMES:
		await process_frame
	var start := _processor_milliseconds()
	for frame in FRAMES:
		await process_frame
	print("%.3f ms a frame" % ((_processor_milliseconds() - start) / FRAMES))
	quit()


func _ours(game: RetrocelGame) -> RetrocelSprite2D:
	var sprite := RetrocelSprite2D.new()
	sprite.game = game
	sprite.item = item
	sprite.animation = animation
	sprite.seek(randi() % 1000)
	return sprite


func _theirs() -> AnimatedSprite2D:
	var sprite := AnimatedSprite2D.new()
	sprite.sprite_frames = load("res://%s.tres" % item.get_file())
	sprite.play(sprite.sprite_frames.get_animation_names()[0])
	sprite.frame = randi() % sprite.sprite_frames.get_frame_count(sprite.animation)
	return sprite


## Returns the main thread's processor time, which leaves out the work that a software driver does
## in place of a GPU. Only Linux reports this figure.
func _processor_milliseconds() -> float:
	var line := FileAccess.open("/proc/thread-self/schedstat", FileAccess.READ).get_line()
	return line.get_slice(" ", 0).to_int() / 1e6
