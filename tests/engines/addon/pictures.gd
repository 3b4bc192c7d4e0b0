extends SceneTree
## Shows each job of `jobs.json` in turn, and saves the screen.


func _initialize() -> void:
	var jobs: Array = JSON.parse_string(FileAccess.get_file_as_string("res://jobs.json"))
	for number in jobs.size():
		var job: Dictionary = jobs[number]
		var sprite := RetrocelSprite2D.new()
		sprite.game = RetrocelGame.new()
		sprite.game.source = job.source
		sprite.playing = false
		root.add_child(sprite)
		for property: String in job.properties:
			sprite.set(property, str_to_var(job.properties[property]))
		# The last tick is reached by a step, which has to redraw by itself.
		sprite.seek(job.tick - 1)
		await RenderingServer.frame_post_draw
		if sprite.advance() != OK:
			push_error(sprite.get_error_message())
		await RenderingServer.frame_post_draw
		root.get_texture().get_image().save_png("res://%d.shot.png" % number)
		sprite.free()
	quit()
