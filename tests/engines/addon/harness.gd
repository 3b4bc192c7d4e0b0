extends SceneTree
## Runs each `test_` function. A failed expectation is an error, which fails the run.

const BACKDROP := Color8(0x20, 0x20, 0x40)

var stage: Node2D
var demo := RetrocelGame.new()


func _initialize() -> void:
	demo.open("retrocel://demo")
	await process_frame
	for method: Dictionary in get_script().get_script_method_list():
		if method.name.begins_with("test_"):
			stage = Node2D.new()
			root.add_child(stage)
			await call(method.name)
			# A test may have ended inside a signal of one of its nodes.
			await process_frame
			stage.free()
			print("ran ", method.name)
	quit()


func expect(found: Variant, wanted: Variant) -> void:
	if typeof(found) != typeof(wanted) or found != wanted:
		push_error("found %s, wanted %s" % [found, wanted])


func says(thing: Object, words: String) -> void:
	var message: String = thing.get_error_message()
	expect(words if words in message else message, words)


func add(item: String, animation := -1) -> RetrocelSprite2D:
	var sprite := RetrocelSprite2D.new()
	sprite.game = demo
	sprite.item = item
	sprite.animation = animation
	stage.add_child(sprite)
	return sprite


func frames(count: int) -> void:
	for frame in count:
		await process_frame


func color_at(x: int, y: int) -> Color:
	await RenderingServer.frame_post_draw
	await RenderingServer.frame_post_draw
	return root.get_texture().get_image().get_pixel(x, y)
