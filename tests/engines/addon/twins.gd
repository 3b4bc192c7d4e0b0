extends "harness.gd"
## Shows our node and the engine's own, which plays our sheet, in two viewports, and compares them.

const SIZE := Vector2i(256, 256)
## Each pose is an item, an animation and a tick. The fighter's has translucent and additive parts.
const KNIGHT := ["castlevania/knight", 3, 20]
const GOLEM := ["castlevania/golem", 1, 31]
const FIGHTER := ["disgaea/fighter", 3, 45]


func ours(node: Node, pose: Array) -> Node:
	node.game = demo
	node.item = pose[0]
	node.animation = pose[1]
	node.playing = false
	node.tick = pose[2]
	return node


func theirs(node: Node, pose: Array) -> Node:
	var sheet: SpriteFrames = load("res://%s.tres" % pose[0].get_file())
	node.sprite_frames = sheet
	node.animation = sheet.get_animation_names()[0]
	var left: float = pose[2]
	while left >= sheet.get_frame_duration(node.animation, node.frame):
		left -= sheet.get_frame_duration(node.animation, node.frame)
		node.frame += 1
	return node


func viewport() -> SubViewport:
	var view := SubViewport.new()
	view.size = SIZE
	view.own_world_3d = true
	view.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	view.canvas_item_default_texture_filter = Viewport.DEFAULT_CANVAS_ITEM_TEXTURE_FILTER_NEAREST
	stage.add_child(view)
	return view


## Compares two nodes. The change is made after both have been drawn, and has to show in the very
## next frame. Up to `strays` bytes may differ by more than `tolerance`.
func compare(title: String, nodes: Array, change: Callable, tolerance := 1, strays := 0) -> void:
	var views := nodes.map(func(node: Node) -> Viewport: return node.get_viewport())
	await RenderingServer.frame_post_draw
	var before := bytes_of(views[1])
	await process_frame
	for node: Node in nodes:
		change.call(node)
	await RenderingServer.frame_post_draw
	var pictures := views.map(bytes_of)
	var off := 0
	if pictures[0] != pictures[1]:
		for place: int in pictures[0].size():
			off += int(absi(pictures[0][place] - pictures[1][place]) > tolerance)
	var is_blank: bool = pictures[1].slice(4) == pictures[1].slice(0, -4)
	var is_unchanged: bool = pictures[1] == before and not title.begins_with("still")
	if off > strays or is_blank or is_unchanged:
		push_error("%s: %d bytes differ, blank: %s, unchanged: %s" % [title, off, is_blank, is_unchanged])
	if OS.has_environment("SHOTS"):
		for side in 2:
			var name := "%s %s %d.png" % [RenderingServer.get_current_rendering_method(), title, side]
			_image_of(views[side]).save_png(OS.get_environment("SHOTS").path_join(name))
	await process_frame
	for view: Viewport in views:
		view.free()


func bytes_of(view: Viewport) -> PackedByteArray:
	return _image_of(view).get_data()


func _image_of(view: Viewport) -> Image:
	var image := view.get_texture().get_image()
	image.convert(Image.FORMAT_RGBA8)
	return image
